# shellcheck shell=bash
# shellcheck disable=SC2154 # start_live sets pid
# Logs that grow, tear and rotate, and states that change hands.

resume() {
    rfnltiso -e residuals --state state --skip-seen "$@"
}

test_runs_that_are_stopped_at_random_add_up_to_one() {
    seed=0
    for kind in $("$ROOT/tests/cli/stress" --kinds); do
        mkdir "$kind"
        (cd "$kind" && "$ROOT/tests/cli/stress" "$kind" 25 $((seed += 1))) || { echo "$kind" && return 1; }
    done
}

test_half_a_line_is_left_for_the_next_run() {
    printf 'a,b\n1,2\n3,6' > log
    ends 0 resume log
    has err "log:3: the last line has no end yet"
    echo 5.2346 >> log
    same "$(resume log | tail -n +2)" "2,,"
    rfnltiso --state whole log > /dev/null
    cmp state whole
}

test_a_block_of_nuls_and_a_lost_header_do_no_harm() {
    plant 40 > whole
    { head -n 11 whole && head -c 3000 /dev/zero && sed -n 12,21p whole; } > log
    resume log > out 2> err
    has err "NUL bytes"
    resume -q log | tail -n +2 >> out
    { head -c 5000 /dev/zero && tail -n 20 whole; } > log
    resume -q log | tail -n +2 >> out
    rfnltiso -e residuals whole | cmp - out
}

test_a_log_without_times_is_found_from_any_old_row() {
    rfnltiso --generate switching --nodes 2 --rows 70010 > log
    head -n 70001 log | rfnltiso -m tirso -L --state first > /dev/null
    for from in 1 1003 69000; do
        cp first state
        rows_of log $from 70010 | resume > out
        lines out 11
    done
    cp first state
    { rows_of log 69000 69100 && tail -n 10 log; } > other
    ends 1 resume other
    has err "goes on with others"
    cmp state first
}

test_a_version_1_state_resumes_by_counting_and_then_by_its_rows() {
    cp "$ROOT/tests/states/v1-tirso.state" state
    count=$(rfnltiso --state state --describe | awk '$1 == "rows" { print $2 }')
    ring 4 $((count + 30)) | cut -d, -f1-3 > log
    for more in 10 20 30; do
        rows_of log 1 $((count + more)) | resume > out
        lines out 11
    done
}

test_a_column_keeps_its_unit_from_run_to_run() {
    printf 't,p\n1,2 kW\n2,3 kW\n3,4000 W\n4,5 kW\n' > log
    rfnltiso --state whole log > /dev/null
    head -n 3 log | resume > /dev/null
    sed 2,3d log | resume > /dev/null
    cmp state whole
}

test_adapting_keeps_what_was_learned_of_the_other_sensors() {
    plant 4400 > whole
    head -n 4001 whole | cut -d, -f1-10 > day1
    sed 2,4001d whole | cut -d, -f1,3-11 > day2
    rfnltiso -q -e edges --state state day1 | grep -v well_bar | cut -d, -f2-4 | sort > before
    refuses 1 "give --adapt-columns" --state state day2
    head -n 2 day2 > start
    cp state copy
    ends 0 rfnltiso -e edges --state copy --adapt-columns start
    has err "dropped: 'well_bar'; new: 'mp_bar'"
    cut -d, -f2-4 out | sort | cmp - before
    [ "$(wc -l < before)" -gt 6 ]
    for _ in 1 2; do
        rfnltiso -q -e edges --state state --adapt-columns --skip-seen day1 day2 > out
        rows_in state 4400
    done
    rfnltiso -q -e edges --state fresh --adapt-columns day1 day2 | cmp - out
    cmp state fresh
    refuses 1 "run again with --skip-seen" -e residuals --state rows --adapt-columns day1 day2
    rows_in rows 4000
    rfnltiso --paper -L --state paper day1 > /dev/null
    refuses 1 "only the default method" --state paper --adapt-columns day2
}

test_a_dangling_link_is_followed() {
    mkdir real
    ln -s real/state state
    ring 4 9 | rfnltiso --state state > /dev/null
    [ -L state ] && [ -f real/state ]
}

test_a_state_stays_its_owners_and_a_stale_lock_of_anothers_is_taken() {
    [ "$(id -u)" = 0 ] || { echo "this needs root" && exit 77; }
    needs setpriv
    ring 4 9 > log
    cp "$(command -v rfnltiso)" program
    chmod 777 .
    as_nobody=(setpriv --reuid 65534 --regid 65534 --clear-groups ./program --state state log)
    "${as_nobody[@]}" > /dev/null
    rfnltiso --state state log > /dev/null
    same "$(stat -c %u:%g state)" 65534:65534
    install -m 644 /dev/null state.lock
    "${as_nobody[@]}" > /dev/null
    rows_in state 27
}

test_a_torn_stamp_does_not_make_the_first_row_a_header() {
    printf 'time,a,b\n2031-01-01 10:00,1.5,2\n2031-01-01 11:00,2.5,1\n' > log
    rfnltiso -q --state state --skip-seen -e residuals log > out
    printf '2031-12031-01-01 12:00,3.5,4\n2031-01-01 13:00,1.5,3\n2031-01-01 14:00,0.5,2\n' > log
    rfnltiso -q --state state --skip-seen -e residuals log > out
    same "$(head -n 1 out)" time,a,b
    lines out 4
}

# A full pipe holds the run back, however late the signal is sent.
test_a_slow_model_stops_soon() {
    ring 60 30000 > log
    mkfifo pipe
    rfnltiso -m tirso -p 15 -e residuals --digits 17 log > pipe &
    pid=$!
    { read -r && kill $pid && cat; } < pipe > out
    ends_with 143
    [ "$(wc -l < out)" -lt 3000 ]
}

test_the_faulty_option_is_named() {
    refuses 2 "unknown option '-Z'" --emit=edges -Zq
    refuses 2 "'--paper=1' takes no argument" --paper=1
}

test_a_noncharacter_in_a_name_stays_out_of_the_drawing() {
    named_pair $'a\xef\xbf\xbe' b | rfnltiso -f dot > out
    has out $'a\xef\xbf\xbd'
}

test_closing_the_terminal_saves_the_state() {
    named_pair a b > log
    mkfifo in
    in_terminal 80 24 "exec rfnltiso --state state < in"
    exec 3> in
    cat log >&3
    eventually shows "row 900"
    pane kill-server
    eventually rows_in state 900
}

test_the_live_view_leaves_the_shell_alone_in_the_background() {
    named_pair a b > log
    mkfifo in
    in_terminal 80 24 "bash --norc -i"
    pane send-keys "rfnltiso --state state --checkpoint 100 < in" Enter
    exec 3> in
    head -n 500 log >&3
    eventually shows "row 499"
    pane send-keys C-z
    eventually shows Stopped
    pane send-keys bg Enter
    eventually shows "< in &"
    rows_of log 500 700 | tail -n +2 >&3
    eventually rows_in state 700
    sleep 0.25 # at least the time between two pictures, so that one is due on the next rows
    for last in 800 900; do
        rows_of log $((last - 99)) $last | tail -n +2 >&3
        eventually rows_in state $last
    done
    on_alternate_screen 01
    lacks <(pane capture-pane -p) "rows/s"
    pane send-keys fg Enter
    eventually shows "row 900"
    exec 3>&-
    pane kill-server
}
