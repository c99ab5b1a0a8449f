# shellcheck shell=bash
# Kinds of signal, from the command line: the messages, --kind, and the state.

# three_signals ROWS HEADER PROGRAM: the awk program prints row i from x, which drives y three rows later,
# and z, which is unrelated. The numbers are the same with every awk.
three_signals() {
    echo "$2"
    awk -v rows="$1" -v OFS=, -v OFMT=%.8g '
        function uniform() { seed = seed * 16807 % 2147483647; return seed / 2147483647 }
        function noise() { return 2 * (uniform() + uniform() + uniform() - 1.5) }
        BEGIN {
            seed = 12345
            for (i = 0; i < rows; i++) {
                past[i] = x = 0.8 * x + 0.6 * noise()
                y = 0.5 * y + past[i - 3] + 0.4 * noise()
                z = 0.8 * z + 0.6 * noise()
                '"$3"'
            }
        }'
}

# A meter that starts again every 288 rows, its effect, an angle about north, a switch, and a held
# reading after five marks for none.
many_kinds() {
    three_signals "$1" energy,temp,wind,valve,lab '
        total = (i % 288 ? total : 0) + 10 + x
        valve = uniform() < 0.02 ? !valve : valve + 0
        lab = i % 10 ? lab : noise()
        print total, y, (712 + 5 * z) % 360, valve, i < 5 ? -9999 : lab'
}

only_edge() {
    same "$(tail -n +2 out | cut -d, -f2,3)" "$1"
}

test_each_kind_is_said_once() {
    many_kinds 3000 > log
    ends 0 rfnltiso -e edges log
    only_edge energy,temp
    has err "meters: 'energy';"
    has err "angles: 'wind' (degrees);"
    has err "switches: 'valve';"
    has err "held from one reading or step to the next: 'lab' (every 10 rows);"
    lines err 4
    ends 0 rfnltiso -q -e edges log
    lines err 0
    ends 0 rfnltiso --paper -z -e predictions log
    lines err 0
}

test_residuals_go_the_short_way_round_and_predictions_keep_their_units() {
    many_kinds 2000 > log
    rfnltiso -q -e residuals log > out
    rfnltiso -q -e predictions --digits 9 log | paste -d, log - > both
    awk -F, 'NR > 400 && ($2 ^ 2 > 25 || $4 ^ 2 > 400) { exit 1 }' out
    awk -F, 'NR > 400 && (($1 > 100 && ($1 - $7) ^ 2 > 25) || $9 < 0 || $9 > 360) { exit 1 }' both
}

test_a_resumed_run_knows_the_kinds() {
    many_kinds 1500 > log
    rfnltiso -q -e predictions --digits 17 log | tail -n +2 > whole
    for rows in 30 100 143 289 700 1500; do
        head -n $((rows + 1)) log | rfnltiso -q --state state --skip-seen -e predictions --digits 17 | tail -n +2
    done > parts
    cmp whole parts
    ends 0 rfnltiso --state state --describe
    has out "$(printf 'kind\tenergy\tmeter')"
    has out "$(printf 'kind\twind\tangle:360')"
}

test_a_given_kind_overrules_and_stays_in_the_state() {
    many_kinds 1500 > log
    head -n 700 log > first
    ends 0 rfnltiso --state state --kind energy=level --kind 3=angle:400 -e edges first
    lacks err meters
    lacks err angles
    ends 0 rfnltiso --state state --describe
    has out "$(printf 'given-kind\tenergy\tlevel')"
    has out "$(printf 'given-kind\twind\tangle:400')"
    ends 0 rfnltiso --state state --skip-seen --kind energy=meter --adapt-columns -x temp -e edges log
    ends 0 rfnltiso --state state --describe
    has out "$(printf 'given-kind\tenergy\tmeter')"
    has out "$(printf 'given-kind\twind\tangle:400')"
    rfnltiso -q --state other --kind energy=level -e edges first > out
    ends 0 rfnltiso --state other --skip-seen --kind energy=auto -e edges log
    has err "meters: 'energy';"
    only_edge energy,temp
}

test_an_unknown_kind_or_column_lists_the_choices() {
    many_kinds 40 > log
    refuses 2 "no kind 'gauge'; the kinds are level, switch, meter, angle" --kind temp=gauge log
    refuses 2 "is not COL=KIND" --kind temp log
    refuses 2 "no kind 'meter:5'" --kind temp=meter:5 log
    refuses 2 "the period '0' is no positive number" --kind wind=angle:0 log
    refuses 2 "no column 'rain'; the 5 columns are energy, temp" --kind rain=meter log
    refuses 2 "'temp' is not a node" --kind temp=meter -x temp log
    ends 0 rfnltiso --kind energy=meter -m tirso log
    has err "--kind has no effect on this method"
}

test_a_stale_verdict_is_withdrawn() {
    three_signals 2500 other,flow,temp 'print z, i < 300 ? z : x, y' > log
    ends 0 rfnltiso -e edges log
    has err "'flow' is a copy of 'other'"
    has err "'flow' is no longer a copy"
    only_edge flow,temp
    three_signals 2500 flow,temp 'print i < 300 ? i : x, y' > log
    ends 0 rfnltiso -e edges log
    has err "counters or clocks: 'flow';"
    has err "no longer counting at row 576: 'flow';"
    only_edge flow,temp
}

test_a_start_up_and_a_stop_are_left_out() {
    three_signals 3000 flow,temp,level 'on = i >= 100 && (i < 1500 || i > 1700); print on * (50 + x), on * (90 + y), on * (40 + z)' > log
    ends 0 rfnltiso -e edges log
    has err "not typical at first: 'flow' (from 0, to row 100), 'temp'"
    has err "at zero together, as when a plant stands still: 'flow', 'temp', 'level';"
    only_edge flow,temp
}

test_batches_lose_their_offsets() {
    three_signals 3000 unit,flow,temp,level 'shift = i % 250 ? shift : 5 * noise(); print int(i / 250), x + shift, y + shift, z + shift' > log
    ends 0 rfnltiso --segment unit -e edges log
    has err "in each recording: 'flow', 'temp', 'level';"
    only_edge flow,temp
    rfnltiso -q --segment unit -e predictions log | tail -n +2 > whole
    for rows in 510 1251 3000; do
        head -n $((rows + 1)) log | rfnltiso -q --segment unit --state state --skip-seen -e predictions | tail -n +2
    done > parts
    cmp whole parts
}

test_the_day_follows_summer_time_in_utc() {
    for change in 1:early -1:late 0:; do
        three_signals 4000 time,lights,kitchen '
            hour = (int(i / 4) + (i >= 25 * 96 ? '"${change%:*}"' : 0)) % 24
            print sprintf("%d", 1755561600 + 900 * i), 10 * (hour >= 7 && hour < 18) + x, 10 * (hour >= 9 && hour < 14) + z' > log
        ends 0 rfnltiso -e edges log
        lines out 1
        if [ -n "${change#*:}" ]; then
            has err "the day runs an hour ${change#*:}"
            lines err 1
        else
            lines err 0
        fi
    done
}

test_running_hours_are_a_clock_wherever_the_log_starts() {
    three_signals 600 flow,temp,run_time 'hours += i > 40 && z > 0 ? 1 + uniform() : 0; print x, y, hours' > log
    ends 0 rfnltiso -e edges log
    has err "counters or clocks: 'run_time';"
    lacks err meters
    only_edge flow,temp
}
