# shellcheck shell=bash
# A restart at any line loses no row and doubles none. tests/cli/stress stops runs at random.

# Rows of three sensors, ten seconds apart, each written by an awk statement from t, a, b and c.
readings() {
    awk 'BEGIN { for (i = 0; i < '"$1"'; i++) {
        t = 1900000020 + 10 * i; a = i * 37 % 101 / 4; b = i * 53 % 89 / 8; c = i * 29 % 97; '"$2"' } }'
}

# adds_up FILE... -- OPTION...: runs on the files in turn write what one run on `log` does.
adds_up() {
    local files=() file
    while [ "$1" != -- ]; do
        files+=("$1")
        shift
    done
    shift
    rm -f state whole
    rfnltiso -q -e residuals --state whole --skip-seen "$@" log | tail -n +2 > expected
    [ -s expected ]
    : > got
    for file in "${files[@]}"; do
        ends 0 resume -q "$@" "$file"
        tail -n +2 out >> got
    done
    cmp got expected
}

# adds_up_at HEADER_LINES FIRST LAST OPTION...: cut after each of these lines, and overlapping or not.
adds_up_at() {
    local cut overlap
    for ((cut = $2; cut <= $3; cut++)); do
        head -n $cut log > first
        for overlap in 0 1 5; do
            awk -v top="$1" -v from=$((cut - overlap)) 'NR <= top || NR > from' log > second
            adds_up first second -- "${@:4}" || { echo "cut $cut, overlap $overlap" && return 1; }
        done
    done
}

test_a_restart_inside_an_interval() {
    { echo time,a,b && readings 60 'if (i < 30 || i > 45) print t "," a "," (i % 20 < 9 ? b : "")'; } > log
    adds_up_at 1 2 8 --interval 1m
    adds_up_at 1 29 33 --interval 1m
    adds_up_at 1 20 23 --interval 4
}

test_a_restart_inside_a_row_of_a_long_table() {
    { echo time,tag,value && readings 30 'print t ",a," a "\n" t ",b," (i % 4 ? b : "NA") "\n" t ",c," c'; } > log
    adds_up_at 1 2 9
    adds_up_at 1 49 53
    adds_up_at 1 17 21 --interval 1m
    sed -i 1s/tag,value/what,x/ log
    adds_up_at 1 50 53
}

test_a_state_holds_half_of_its_first_row() {
    printf 'time,tag,value\n1,a,1\n1,b,2\n' > first
    ends 0 resume first
    has err "the first row is not complete yet"
    rows_in state 0
    refuses 1 "no such state" --state state --freeze first
    printf '1,c,3\n2,a,4\n2,b,5\n2,c,6\n' > second
    same "$(resume -q second | cut -d, -f1,4 | xargs)" "time,c 1, 2,"
}

test_an_overlap_may_begin_with_rows_that_were_cut_or_changed() {
    for time in 't ","' '""'; do
        { echo time,a,b && readings 60 "print $time a \",\" b"; } > log
        if [ "$time" = '""' ]; then sed -i 1s/time,// log; fi
        head -n 41 log > first
        for change in '2s/[^,]*$//' '2s/$/1/' '3s/$/1/' '2s/^1/3/'; do
            sed 2,30d log | sed "$change" > second
            adds_up first second --
        done
    done
    { echo time,a,b && readings 60 'print t "," a "," b'; } > log
    head -n 41 log > first
    sed 2,40d log | sed '2s/$/1/' > second
    adds_up first second --
}

# The changed row seems to come right after the last: a day early, or after a pause at New Year.
test_a_changed_row_is_not_new_for_a_time_that_comes_round_again() {
    for time in 'sprintf("%02d:00:00", i % 24)' \
        'sprintf("%s %02d:00:00", i < 39 ? "Dec " 27 + int(i / 24) : "Jan " int(i / 24), i % 24)'; do
        { echo time,a,b && readings 60 "print $time \",\" a \",\" b"; } > log
        head -n 41 log > first
        sed 2,17d log | sed '2s/$/1/' > second
        adds_up first second --
    done
}

test_units_marks_and_roles_last_through_a_rotation() {
    readings 30 'print "time=" t, "p=" (i % 2 ? 1000 * a "W" : a "kW"), "q=" b' > log
    adds_up_at 0 1 4
    { echo time,p,q && readings 30 'print t "," (i % 2 ? a / 1000 "k" : a) "," b'; } > log
    adds_up_at 1 10 11
    { printf 'time\tp\tq\n' && readings 30 'printf "%d\t%d,%03d\t%s\n", t, c + 1, c, i ? c : "0.5"'; } > log
    adds_up_at 1 10 10
    { echo when,p,q && readings 30 'printf "%s,%s,%s\n", i == 9 ? "" : "10:" 10 + i, a, b'; } > log
    adds_up_at 1 10 10
}

test_a_device_may_be_silent_or_new_at_a_restart() {
    readings 40 'print "m,id=p flow=" a, t; if (i < 10 || i > 29) print "m,id=q flow=" b, t
        if (i > 14) print "m,id=r flow=" c, t' > log
    adds_up_at 0 20 27
    head -n 25 log > first
    tail -n +26 log > second
    rm state
    resume -q first > out
    cp state copy
    ends 0 resume second
    has err "'r.flow' first appears"
    rfnltiso -e residuals --state copy --skip-seen --adapt-columns second > out 2> err
    same "$(head -n 1 out)" time,p.flow,q.flow,r.flow
    readings 200 'print "m,id=z heat=" a, t + 1000' > other
    ends 1 resume other
    has err "the sensors differ from the state's"
}

test_an_interval_that_has_been_written_is_not_written_again() {
    { echo time,a && readings 30 'print t "," a'; } > log
    head -n 10 log | rfnltiso -e residuals --state state --interval 1m > out
    resume --interval 1m log | tail -n +2 >> out
    same "$(cut -d, -f1 out | xargs)" "time 1900000020 1900000080 1900000140 1900000200"
    { echo time,a && echo 1900000500,1; } | resume --interval 2m > out 2> err
    has err "unfinished row, which is dropped"
}

# These were saved after the first 100 lines, by a release that knew whole rows only.
test_version_2_states_of_long_tables_and_intervals_find_their_place() {
    { echo time,tag,value && readings 90 'print t ",a," a "\n" t ",b," b'; } > log
    for options in "" "--interval=1m"; do
        cp "$ROOT/tests/states/logs/v2-long${options:+-interval}.state" state
        rm -f whole
        rfnltiso -m tirso -e residuals --state whole --skip-seen ${options:+"$options"} log > all
        count=$(rfnltiso --state state --describe | awk '$1 == "rows" { print $2 }')
        head -n 50 log | resume -q ${options:+"$options"} > got
        head -n 150 log | resume ${options:+"$options"} | tail -n +2 >> got
        sed 2,150d log | resume ${options:+"$options"} | tail -n +2 >> got
        close_to <(sed "2,$((count + 1))d" all) got 1e-4
    done
}

test_a_default_never_contradicts_a_state_saved_with_the_defaults() {
    ring 5 20 > log
    while IFS=: read -r method defaults; do
        read -ra options <<< "$method"
        rm -f state
        rfnltiso "${options[@]}" --state state log > /dev/null
        for option in $defaults; do
            ends 0 rfnltiso --state state "$option" log
        done
    done <<- END
	:-mrf-nltiso --max-delay=256 --memory=16000 --period=auto -p2 -a0.05 -z -D4 -k0.5 -l0.001 -s1 --shard=1/1
	--paper:--paper -p2 -D50 -k0.1 -l0.014 -s1 -g0.05 --memory=all
	-m tirso:-mtirso -l0.005 --forget=0.99 --memory=2000
	-m nl-tiso:-mnl-tiso -l0.1 -k0.5 --window=1000 --memory=2000
	END
    rm state
    rfnltiso --state state log > /dev/null
    refuses 2 "which has max-delay = 256" --state state --max-delay 255 log
}

test_a_rotated_log_may_hold_no_reading_at_all() {
    { echo time,a,b && readings 30 'print "10:" 10 + i "," (i < 10 || i > 19 ? a "," b : ",NA")'; } > log
    head -n 11 log > first
    sed -n '1p;12,21p' log > second
    sed 2,21d log > third
    adds_up first second third --
}

test_readings_without_times_that_repeat_are_found_again() {
    readings 900 'print "on=" (c % 2) "\nlevel=" a + i' > log
    head -n 1600 log > first
    for from in 1 1401 1601; do
        tail -n +$from log > second
        adds_up first second --
    done
}
