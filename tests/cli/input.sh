# shellcheck shell=bash
# Files, archives and warnings. tests/input has the dialects.

test_each_compression_whole_joined_and_cut() {
    needs gzip zstd xz bzip2
    plant 6000 | cut -d, -f1-6 > log
    rfnltiso -e residuals log > expected
    for tool in gzip zstd xz bzip2; do
        { head -c 999 log | $tool -1 && tail -c +1000 log | $tool -1; } > packed
        if ! rfnltiso -e residuals packed > out 2> err; then
            has err "this build has no $tool library"
            continue
        fi
        cmp out expected
        head -c -3000 packed > short
        refuses 1 "short: the $tool data is cut short" -e residuals short
        [ "$(wc -l < out)" -gt 1000 ]
        head -n "$(wc -l < out)" expected | cmp - out
        { cat packed && echo junk after the end; } > damaged
        refuses 1 "the $tool data is damaged" -e residuals damaged
        cmp out expected
    done
}

test_rotated_logs_are_one_stream() {
    printf 'time,a,b\n10:00,1,2\n10:01,2,1\n10:02,4,3\n10:03,3,7\n' > whole
    head -n 3 whole | gzip > first
    echo time,a,b > header-only
    printf 'b;time;a\n3,0;10:02;4\n' > second
    printf '7;10:03;3\n' | rfnltiso -e residuals first header-only second - |
        cmp - <(rfnltiso -e residuals whole)
    printf 'time,a,c\n10:02,4,3\n' > other
    refuses 1 "other:1: the columns differ from the earlier ones (missing: 'b'; new: 'c')" first other
    lines out 3
    refuses 1 "absent: cannot open" first absent
    lines out 3
}

test_no_rows_or_no_table_is_an_error() {
    refuses 1 "no rows" /dev/null
    refuses 1 "Is a directory" .
    refuses 1 "binary data" /dev/zero
    seq -s , 100001 > wide
    refuses 1 "limit of 100000 columns" wide
}

test_a_long_preamble_or_a_late_first_reading_is_read() {
    { seq 3000 | sed 's/^/# /' && echo time,a && yes 10:00, | head -n 3000 && echo 10:01,5; } > log
    ends 0 rfnltiso -e residuals log
    lines out 3002
    ends 1 sh -c 'yes some words | rfnltiso'
    has err "no row of numbers in the first 1000 lines"
}

test_stray_words_are_named_counted_and_rate_limited() {
    { echo a,b && seq 300 | sed 's/$/,Bad/' && echo 1,2; } > log
    ends 0 rfnltiso -e residuals log
    lines out 302
    has err "log:2: column 2 (b): 'Bad' is not a number"
    has err "300 cells and 0 lines"
    [ "$(wc -l < err)" -le 10 ]
    ends 0 rfnltiso -q log
    lines err 0
}

test_strict_stops_at_a_bad_line_after_the_earlier_output() {
    printf 'a,b\n1,2\n3,4\n5,x\n7,8\n' > log
    ends 1 sh -c 'rfnltiso --strict -e residuals log 2>&1'
    same "$(cut -c 1-28 out | xargs -d '\n')" "t,a,b 1,, 2,, rfnltiso: log:4: column 2 (b"
}

test_a_table_that_changes_shape_is_refused() {
    { printf 'a,b\n1,2\n' && seq 200 | sed 's/$/,1,1/'; } > log
    refuses 1 "100 lines in a row" log
}

test_odd_times_and_columns_are_warned_about_once() {
    plant 600 | awk -F, -v OFS=, '{ print $1, $2, $3, NR == 1 ? "flat,twin,note" : "7," $2 ",ok" }' |
        sed 100,200d > log
    ends 0 rfnltiso -L log
    has err "left out as text: 'note'"
    has err "log:100: a gap in time"
    has err "'flat' is constant"
    has err "'twin' is a copy of 'well_bar'"
    lines err 4
    { head -n 1 log && tail -n 50 log | tac; } | rfnltiso -c 2,3 -L 2> err > out
    has err "time runs backwards"
    lines err 1
}

test_too_little_data_is_said() {
    ring 5 100 | rfnltiso -e edges 2> err > out
    has err "too little data"
    ring 5 600 | rfnltiso -e edges 2> err > out
    lines err 0
}

test_verbose_says_what_is_detected() {
    printf 'Title\nZeit;a\n10:00;1,5\n' | iconv -t UTF-16LE | gzip > log
    ends 0 rfnltiso -v log
    for fact in gzip UTF-16LE "delimiter ';'" "header on line 2" "time column 'Zeit'" "mark ','"; do
        has err "$fact"
    done
}

test_messages_hold_no_control_characters() {
    printf 'a\033[2J,b\n1,2\n\033]0;x\a,3\n' > log
    ends 0 rfnltiso log
    has err '\x1B]0;x\x07'
    lacks err $'\033'
}

test_zstd_windows_dictionaries_and_skippable_frames() {
    needs zstd xz
    ring 5 300 > log
    rfnltiso log > expected
    zstd -q --long=31 < log | rfnltiso | cmp - expected
    { printf '\137\052\115\030\002\000\000\000hi' && zstd -q < log; } | rfnltiso | cmp - expected
    ring 5 4000 | split -l 10 - part
    zstd -q --train part* --maxdict 2000 -o dictionary
    zstd -q -D dictionary log
    refuses 1 "needs its dictionary" log.zst
    xz --format=lzma -k log
    refuses 1 "this is lzma data" log.lzma
    tar -czf log.tar.gz log
    refuses 1 "this is a tar archive" log.tar.gz
}

test_a_stray_quote_does_not_stall_a_live_stream() {
    start_live -e residuals
    printf 'a,b\n1,2\n"3,4\n5,6\n7,8\n' >&3
    eventually lines out 5
}

# stepped_signals [STATEMENT]: forty signals that each hold a random value for 50 rows. The awk
# statement may change the cell of a row i.
stepped_signals() {
    awk 'BEGIN {
        seed = 5
        for (i = 0; i < 1500; i++)
            for (j = 1; j <= 40; j++) {
                if (i % 50 == 0) level[j] = (seed = seed * 16807 % 2147483647) / 21474836
                cell = level[j]
                '"${1-}"'
                printf "%s%s", cell, j < 40 ? "," : "\n"
            }
    }'
}

test_a_held_value_is_no_sentinel() {
    stepped_signals > log
    ends 0 rfnltiso --paper log
    lacks err "keeps returning"
    stepped_signals 'if (i % 7 == 3) cell = "NA"' > log
    ends 0 rfnltiso --paper log
    lacks err "keeps returning"
}

test_sentinels_are_found_among_held_values_and_in_one_long_stay() {
    stepped_signals 'if (j == 1 && i % 300 == 299) cell = -200' > log
    ends 0 rfnltiso --paper log
    has err "give --na -200"
    stepped_signals 'if (j == 1 && i >= 1000 && i < 1020) cell = -9999' > log
    ends 0 rfnltiso --paper log
    has err "give --na -9999"
    stepped_signals 'if (j == 1) cell = i >= 1000 && i < 1020 ? 850 : cell + i % 7' > log
    ends 0 rfnltiso --paper log
    has err "give --na 850"
}

test_sentinels_counters_devices_and_late_names_are_named() {
    named_pair a b > pair
    awk 'NR > 1 && NR % 40 > 36 { $0 = "-9999,-9999" } 1' pair > log
    ends 0 rfnltiso -e edges log
    has err "give --na -9999"
    awk '{ print (NR == 1 ? "No,hour" : NR "," NR % 24) "," $0 }' pair > log
    ends 0 rfnltiso -e edges log
    lines out 2
    has err "no sensors, but counters or clocks: 'No', 'hour'"
    same "$(rfnltiso -q -e residuals log | head -n 1)" t,No,hour,a,b
    ends 0 rfnltiso -e edges -c 1-4 log
    lacks err "no sensors"
    awk '{ print (NR == 1 ? "time,host" : int(NR / 2) "," (NR % 2 ? "x" : "y")) "," $0 }' pair > log
    ends 0 rfnltiso -e edges log
    has err "give --key 'host'"
    { printf 'a=%s\n' 1 2 3 && echo 'a=4 b=5'; } > log
    ends 0 rfnltiso log
    has err "log:4: 'b' first appears after the nodes were set"
    { echo time,tag,value && seq -f '%g,p,1' 40 && seq -f '%g,q,2' 40; } > log
    refuses 1 "sorted by sensor; give --sort" log
}

test_copies_in_other_units_are_found_and_resting_columns_are_not() {
    ring 4 600 | awk -F, 'NR == 1 { print $0 ",f"; next } { printf "%.2f,%s,%s,%s,%.1f\n", $1, $2, $3, $4, 1.8 * $1 + 32 }' > log
    ends 0 rfnltiso -e edges log
    has err "'f' is a copy of 'y1'"
    lacks out ,f,
    ring 4 600 | awk -F, -v OFS=, 'NR > 2 && NR < 300 { $1 = $2 = 0 } 1' > log
    ends 0 rfnltiso -e edges log
    lacks err copy
}

test_long_tables_and_named_values_are_live() {
    start_live -e residuals
    printf '%s\n' time,tag,value 1,a,1 1,b,2 2,a,3 2,b,4 3,a,5 3,b,6 >&3
    eventually lines out 4
    start_live -e residuals
    printf '%s\n' a:1,b:2 a:3,b:4 a:5,b:6 >&3
    eventually lines out 4
}

test_a_plain_top_gives_its_first_row_at_once() {
    for top in 'a,b\n1,2' '# note\ntime a b\n(s) (m) (m)\n0.5 1 2' 'time,a,note\n10:00,1,fine' '1.5,2'; do
        start_live -e residuals
        printf '%b\n' "$top" >&3
        eventually lines out 2
    done
}

test_a_top_in_doubt_waits_for_the_lines_that_the_manual_gives() {
    start_live -e residuals
    { printf 'Rig\nRate,10\na,b\n' && seq -f '%g,1' 20; } >&3
    eventually lines out 21
    start_live -e residuals
    { echo name,a && seq -f 'x%g,1' 100; } >&3
    eventually lines out 101
}

test_a_short_table_above_the_long_one_is_named() {
    { printf 'Calibration\nx,y\n1,2\n2,4\n3,6\n' && ring 4 30; } > log
    ends 0 rfnltiso -e residuals log
    has err "log:3: the short table that starts here is passed over"
    lines out 31
}

test_a_clock_is_no_sensor_and_a_duration_is_one() {
    named_pair wait_time b | awk -F, '{ print $0 "," (NR == 1 ? "TimeUS" : clock += 100 + int(50 * $1)) }' > log
    ends 0 rfnltiso -e edges log
    has err "no sensors, but counters or clocks: 'TimeUS';"
    same "$(cut -d, -f2,3 out | xargs)" "source,target wait_time,b"
    awk 'BEGIN { print "number,clock,value"; for (i = 0; i < 90; i++) print 700 + i % 3 "," 1900000000 + int(i / 3) "," i % 7 ".5" }' > log
    ends 0 rfnltiso log
    has err "give --key 'number'"
    printf '%s\n' a,,b, 10:00,1,10:00,2 10:01,2,10:05,3 > log
    ends 0 rfnltiso log
    has err "log:3: the clock in column 3 is a row or more from the first"
}

test_the_command_for_a_json_document_makes_its_rows() {
    needs jq
    echo '{"a":1}' | rfnltiso -q > /dev/null || { echo "this build has no Jansson" && exit 77; }
    while read -r header document; do
        for style in --compact-output --monochrome-output; do
            jq -n $style "[range(3) | 1900000000 + .] as \$t | $document" > log
            refuses 1 "one JSON document" log
            sh -c "$(sed 's/.*; use //' err) -q -e residuals" < log > out
            same "$(head -n 1 out)" "$header"
            lines out 4
        done
    done <<- 'END'
	time,a $t | map({time: ., a: 1})
	time,a {ok: true, "it's $(here)": {rows: $t | map({time: ., a: 1})}}
	time,a,b {place: 7, hourly: {unit: "m", time: $t, a: [1, 2, 3], b: [4, 5, 6]}}
	time,y2 {results: [{series: [{values: $t | map([., 1])}]}]}
	time,a,b {data: {result: [("a", "b") | {metric: {name: .}, values: $t | map([., "1"])}]}}
	time,a,b [("a", "b") | {target: ., points: $t | map([1, .])}]
	time,a.x,b.x {data: [("a", "b") | {id: ., points: $t | map({time: ., x: 1})}]}
	END
}
