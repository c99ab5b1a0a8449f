# shellcheck shell=bash
# The causes view, and --explain.

# faulty ROWS FAULT: head drives middle, which drives tail, each three times as loud; lone is by
# itself. FAULT is awk code that may change head, lone and gain on row t.
faulty() {
    awk -v OFS=, -v rows="$1" '
        function uniform() { return (seed = seed * 16807 % 2147483647) / 2147483647 }
        function noise() { return sqrt(-2 * log(uniform())) * cos(6.283185307 * uniform()) }
        BEGIN { seed = 20310501; print "tail,middle,head,lone"
            for (t = 1; t <= rows; t++) {
                head = 10 + noise(); lone = 50 + noise(); gain = 3
                '"$2"'
                heads[t] = head; heads[0] = heads[-1] = 10
                middles[t] = 3 * heads[t - 2] + 0.3 * noise()
                print gain * ((t > 3 ? middles[t - 3] : 30) - 30) + 0.3 * noise(), middles[t], head, lone
            } }'
}

# The incident, node, sign and outcome of each first suspect.
firsts() {
    awk -F, '$3 == 1 { print $2, $4, $6, $9 }' "$@"
}

# stamped FORMAT: adds a time column from January 2031 on, with rows ten minutes apart. The
# format's numbers are the month, the day, the hour and the minute.
stamped() {
    awk -v format="$1" 'NR == 1 { print "time," $0; next }
        { n = NR - 2; printf format ",%s\n", 1, 1 + n / 144, n / 6 % 24, n % 6 * 10, $0 }'
}

test_causes_put_the_head_of_a_chain_before_its_louder_victims() {
    for size in 6 -100; do
        faulty 2100 "if (t > 2000) head += $size" > log
        for explain in "" --explain=2001..2100; do
            rfnltiso -e causes ${explain:+"$explain"} log > out
            same "$(head -n 1 out)" t,incident,rank,node,score,sign,value,usual,outcome
            same "$(firsts out)" "$([ "$explain" ] || echo 1) head $([ $size = 6 ] && echo high || echo low) open"
            awk -F, -v size=$size 'NR == 2 { exit !($1 == 2100 && ($7 - 10 - size)^2 < 1 && ($8 - 10)^2 < 0.04) }' out
            has out ,middle,
            has out ,tail,
        done
    done
}

test_causes_say_what_each_suspect_did() {
    while IFS=: read -r expected fault; do
        faulty 2500 "if (t > 2000 && t <= 2100) $fault" > log
        same "$(rfnltiso -e causes log | firsts | head -n 1 | cut -d' ' -f1-3)" "1 $expected"
        same "$(rfnltiso -e causes --explain 2001..2100 log | firsts)" " $expected open"
    done << 'END'
lone high:lone += 9
lone low:lone -= 9
lone noisy:lone += 4 * noise()
lone stuck:lone = 50.5
lone silent:lone = ""
tail unexpected:gain = -3
END
    faulty 2100 'if (t > 2000) lone = ""' | rfnltiso -e causes -f jsonl > out
    has out '"sign":"silent","value":null,"usual":'
}

test_causes_tell_a_recovery_from_a_new_normal() {
    faulty 4500 'if (t > 1000 && t <= 1050) lone += 20; if (t > 2000) lone -= 20; if (t > 4400) head += 9' > log
    same "$(rfnltiso -e causes log | firsts)" "1 lone high recovered
2 lone low new normal
3 head high open"
    same "$(rfnltiso -e causes --explain 1001..1200 log | firsts)" " lone high recovered"
    same "$(rfnltiso -e causes --explain 2001..3500 log | firsts)" " lone low new normal"
}

test_of_flags_that_never_moved_the_first_to_move_is_the_cause() {
    faulty 1100 "" | awk '{ print $0 "," (NR == 1 ? "alarm,pump_ok" : (NR > 1021) "," (NR <= 1011)) }' > log
    same "$(rfnltiso -e causes --explain 1001..1100 log | firsts)" " pump_ok low open"
    same "$(rfnltiso -e causes log | firsts)" "1 pump_ok low open"
}

test_explain_finds_a_change_too_small_for_an_incident() {
    faulty 2100 'if (t > 2000 && t <= 2008) lone += 1.2' > log
    rfnltiso -e incidents log > out
    lines out 1
    rfnltiso -e causes --explain 2001..2008 log > out
    lines out 4
    grep -q '^2008,,1,lone,[0-9.]*,high,' out
}

test_explain_takes_times_in_the_form_of_the_log_or_row_numbers() {
    faulty 2400 'if (t > 2016 && t <= 2160) lone += 9' > log
    rfnltiso -e causes --explain 2017..2160 log | cut -d, -f2- > expected
    while IFS='|' read -r format range; do
        stamped "$format" < log | rfnltiso -e causes --explain "$range" > out
        # shellcheck disable=SC2059
        same "$(sed -n '2s/,.*//p' out)" "$(printf "$format" 1 15 23 50)"
        same "$(cut -d, -f2-4,6- out | head -n 2)" "$(cut -d, -f1-3,5- expected | head -n 2)"
    done << 'END'
2031-%02d-%02dT%02d:%02d:00|2031-01-15T00:00:00..2031-01-15T23:50:00
2031-%02d-%02dT%02d:%02d:00|2031-01-14 23:55..2031-01-15 23:55
2031-%02d-%02dT%02d:%02d:00|2031-01-15..2031-01-15
2031-%02d-%02dT%02d:%02d:00|2017..2160
2031-%02d-%02dT%02d:%02d:00+02:00|2031-01-15T00:00..2031-01-15T23:50
2031-%02d-%02dT%02d:%02d:00+02:00|2031-01-14T22:00:00Z..2031-01-15T21:50:00Z
%02d/%02d/2031 %02d:%02d|01/15/2031 00:00..01/15/2031 23:50
END
    awk '{ print (NR == 1 ? "time" : (NR - 1) / 2) "," $0 }' log | rfnltiso -e causes --explain 1008.5..1080 > out
    grep -q '^1080,,1,lone,' out
}

test_explain_refuses_a_range_that_it_cannot_serve() {
    faulty 600 "" > log
    stamped '2031-%02d-%02dT%02d:%02d:00' < log > timed
    for range in 500 500.. ..500 soon..later 500..2031-01-02 1..2..3 nan..inf ""; do
        refuses 2 "cannot read" -e causes --explain "$range" log
    done
    refuses 2 backwards -e causes --explain 500..400 log
    refuses 2 backwards -e causes --explain 2031-01-03..2031-01-02T12:00 timed
    refuses 2 "the log has none" -e causes --explain 2031-01-02..2031-01-03 log
    refuses 2 "as the log does: '2031-01-01T00:00:00'" -e causes --explain 10:00..11:00 timed
    refuses 1 "outside the log, whose rows are 1 to 600" -e causes --explain 700..800 log
    refuses 1 "outside the log" -e causes --explain 2030-01-02..2030-01-03 timed
    refuses 1 "nothing is usual yet" -e causes --explain 1..600 log
    for view in -eincidents -fdot --watch; do
        refuses 2 "needs -e causes" "$view" --explain 500..600 log
    done
    ends 0 rfnltiso -e causes --explain 500..800 log
    has err "the log ends within"
    grep -q '^600,,1,' out
}

test_causes_of_a_resumed_run_are_those_of_an_unbroken_one() {
    faulty 2600 'if (t > 2000 && t <= 2300) head += 9; if (t > 2200 && t <= 2250) lone += 200' > log
    rfnltiso -e causes --state whole log > expected
    same "$(firsts expected)" "2 lone high recovered
1 head high recovered"
    for last in 2001 2002 2225 2270 2600; do
        head -n $((last + 1)) log | rfnltiso -e causes --state state --skip-seen | tail -n +2
    done > parts
    has parts ,open
    same "$(grep -v ,open parts)" "$(tail -n +2 expected)"
    head -n 2001 log | rfnltiso --state early -L > /dev/null
    rfnltiso -e causes --state early --skip-seen --explain 2001..2100 log > out
    rfnltiso -e causes --explain 2001..2100 log | cmp - out
    refuses 1 "outside the log" -e causes --state early --skip-seen --explain 2001..2100 log
}

test_explain_answers_as_soon_as_its_rows_are_in() {
    start_live -e causes --explain 501..520
    faulty 520 'if (t > 500) lone += 9' >&3
    eventually has out 520,,1,lone,
    exec 3>&-
    wait
}

test_the_live_view_and_the_page_keep_overlapping_incidents_apart() {
    faulty 2400 'if (t > 2000) head += 9; if (t > 2200 && t <= 2250) lone += 200' > log
    rfnltiso -f html log > page
    grep -Eq '^\{"number":2,"first":.*"last":.*"joined":1,' page
    grep -E '^\{"number":1,"first":.*"joined":3,' page > first
    lacks first '"last"'
    rfnltiso --watch log > picture
    has picture "Incident 1 open since"
}

test_old_states_notice_a_fault_at_once() {
    for name in v1-default v1-tirso v2-default v2-tirso; do
        awk -F, -v OFS=, 'NR > 20 { $2 += 1000 } 1' "$ROOT/tests/states/next.csv" > log
        rfnltiso --state "$ROOT/tests/states/$name.state" --freeze -e anomaly log > out
        awk -F, 'NR > 2 && NR <= 6 && !($2 > 0 && $2 < 4) || NR == 21 && !($2 > 100) { exit 1 }' out
    done
}
