# shellcheck shell=bash
# shellcheck disable=SC2154 # start_live sets pid
# Saved state and signals.

rows_in() {
    same "$(rfnltiso --state "$1" --describe | awk '$1 == "rows" { print $2 }')" "$2"
}

# rows_of FILE FIRST LAST: with the header.
rows_of() {
    sed -n "1p;$(($2 + 1)),$(($3 + 1))p" "$1"
}

ends_with() {
    local status=0
    wait "$pid" || status=$?
    same "$status" "$1"
}

test_a_run_cut_at_random_rows_gives_the_same_bytes() {
    RANDOM=7
    ring 18 400 | awk -F, -v OFS=, 'NR > 1 && NR % 7 == 0 { $(NR % 18 + 1) = "" }
        { print NR == 1 ? "run" : int(NR / 150), $0 }' > log
    for method in "${METHODS[@]/%/ -e predictions}" "-e anomaly" "-e changes" "-e norms"; do
        read -ra options <<< "-q --segment run --digits 17 $method"
        rm -f state whole.state
        rfnltiso "${options[@]}" --state whole.state log | tail -n +2 > whole
        first=1
        for last in 1 $((2 + RANDOM % 30)) $((40 + RANDOM % 100)) 148 $((150 + RANDOM % 240)) 400; do
            rows_of log $first $last | rfnltiso "${options[@]}" -j $((1 + RANDOM % 3)) --state state |
                tail -n +2
            first=$((last + 1))
        done > parts
        cmp whole parts
        cmp whole.state state
    done
}

test_a_state_opens_on_every_kernel() {
    ring 19 200 > log
    for method in "${METHODS[@]}"; do
        read -ra options <<< "$method"
        rm -f state
        rows_of log 1 170 | rfnltiso "${options[@]}" --state state -L > /dev/null
        for simd in portable scalar; do
            cp state copy
            rows_of log 171 200 | rfnltiso --state copy --simd $simd -e predictions > $simd.csv
        done
        rows_of log 171 200 | rfnltiso --state state -e predictions > fastest
        close_to fastest portable.csv 0.001
        close_to fastest scalar.csv 0.001
    done
}

test_states_of_every_format_version_go_on_as_they_did() {
    for file in "$ROOT"/tests/states/*.state; do
        # Version 1's default mode goes on in today's model, so only frozen is it as it was.
        # Version 2's is migrated, and has the next test.
        expected=${file%.state}.frozen.csv options=(--freeze)
        [[ $file != */v2-default.state && $file != */v2-all.state ]] || continue
        [ -f "$expected" ] || expected=${file%.state}.csv options=()
        cp "$file" state
        rfnltiso --state state "${options[@]}" -e predictions "$ROOT/tests/states/next.csv" > out
        rfnltiso --state state "${options[@]}" -e edges --all -q >> out
        close_to "$expected" out 0.002
    done
}

# The sum of the squares of all cells but the first of each line, times $1.
sum_of_squares() {
    awk -F, -v factor="$1" 'NR > 1 { for (i = 2; i <= NF; i++) sum += $i * $i } END { printf "%d", factor * sum }'
}

test_a_version_2_state_keeps_its_edges_and_its_skill_and_learns_on() {
    for name in v2-default v2-all; do
        released=$ROOT/tests/states/$name
        cp "$released.state" state
        rfnltiso --state state --freeze -e edges --all -q "$ROOT/tests/states/next.csv" > out
        close_to "$released.edges.csv" out 0.00001
        rfnltiso --state state --freeze -e residuals "$ROOT/tests/states/next.csv" > out
        [ "$(sum_of_squares 100 < out)" -le "$(sum_of_squares 105 < "$released.residuals.csv")" ]
        awk -v OFS=, 'NR == 1 { print; nodes = split($0, names, ","); srand(1)
            for (i = 0; i < 6000; i++) {
                last = $1; for (k = 1; k <= nodes; k++) $k = 10 * rand(); $3 += last; print } }' \
            "$ROOT/tests/states/next.csv" > log
        cp state whole
        rfnltiso --state whole -e edges -q log > out
        has out ,y1,y3,1,
        rows_of log 1 100 | rfnltiso --state state -L > /dev/null
        same "$(od -An -tu1 -j8 -N1 state | xargs)" 3
        rows_of log 101 6000 | rfnltiso --state state -L > /dev/null
        cmp state whole
    done
}

test_a_state_has_the_sections_that_the_manual_gives() {
    ring 5 300 | rfnltiso --state state -L > /dev/null
    sections=
    for ((at = 12; at < $(wc -c < state) - 4; at += 12 + size)); do
        tag=$(dd if=state bs=1 skip=$at count=4 2> /dev/null)
        read -r low middle high < <(od -An -tu1 -j $((at + 4)) -N 3 state)
        size=$((low + 256 * (middle + 256 * high)))
        sections="$sections $tag"
        case $tag in
        MODL) same $size 16 ;;
        WTCH) same $size $((5 * (139 * 8 + 4 * 8) + 24 + 16 * 8)) ;;
        ROWS) same $size $((48 + 300 * (4 + 16 + 5 * 9))) ;;
        SENS) same $size $((24 + 5 * (14 + 47) * 8 + 8 + 32 * 5 * 4 + 8)) ;;
        esac
    done
    same "$sections" " MARK READ SETS NAME MODL WTCH ROWS SENS FITS OLD1"
    same $((at + 4)) "$(wc -c < state | xargs)"
}

test_a_version_1_state_keeps_its_edges_until_the_new_model_takes_over() {
    cp "$ROOT/tests/states/v1-default.state" state
    rfnltiso --state state -e edges -q | cut -d, -f2- > before
    rfnltiso --state state -e predictions "$ROOT/tests/states/next.csv" > out
    same "$(od -An -tu1 -j8 -N1 state | xargs)" 3
    rfnltiso --state state -e edges -q | cut -d, -f2- | cmp - before
    [ "$(wc -l < before)" -gt 1 ]
    awk -v OFS=, 'NR == 1 { print; nodes = split($0, names, ","); srand(1)
        for (i = 0; i < 3000; i++) {
            last = $1; for (k = 1; k <= nodes; k++) $k = rand(); $3 += last; print } }' \
        "$ROOT/tests/states/next.csv" > log
    cp "$ROOT/tests/states/v1-default.state" state
    cp state whole
    rfnltiso --state whole -e changes log > events
    has events vanish
    same "$(rfnltiso --state whole -e edges | cut -d, -f2-4 | xargs)" "source,target,lag y1,y3,1"
    rows_of log 1 100 | rfnltiso --state state -L > /dev/null
    rows_of log 101 3000 | rfnltiso --state state -L > /dev/null
    cmp state whole
}

test_a_frozen_state_predicts_and_stays() {
    ring 5 400 > log
    for method in "${METHODS[@]}"; do
        read -ra options <<< "$method"
        rm -f state
        rows_of log 1 300 | rfnltiso "${options[@]}" --state state -e matrix | cut -d, -f2- > before
        cp state copy
        rows_of log 301 400 | rfnltiso --state state --freeze -e matrix | cut -d, -f2- > after
        close_to before after 1e-9
        rows_of log 301 400 | rfnltiso --state state --freeze -e predictions > out
        same "$(grep -c '^[34].*[0-9]$' out)" 100
        cmp state copy
    done
    refuses 1 "no such state" --state absent --freeze log
}

test_a_bad_state_is_refused_and_left_alone() {
    ring 5 50 > log
    rfnltiso --state good log > /dev/null
    head -c 2000 good > short
    { head -c 900 good && printf X && tail -c +902 good; } > damaged
    { head -c 8 good && printf '\143' && tail -c +10 good; } > newer
    cp log foreign
    touch empty
    while read -r name cause; do
        cp "$name" copy
        refuses 1 "$cause" --state "$name" log
        cmp "$name" copy
    done <<- END
	short cut short
	damaged checksum
	newer format version 99
	foreign not an rfnltiso state
	empty is empty
	END
}

test_other_options_and_columns_are_refused() {
    printf 'a,b\n1,2\n3,5\n4,4\n' > log
    rfnltiso --state state -p 1 log > /dev/null
    cp state copy
    refuses 2 "--order 3 contradicts the state, which has order = 1" --state state -p 3 log
    refuses 2 "--paper contradicts" --state state --paper log
    refuses 2 "--shard 1/2 contradicts" --state state --shard 1/2 log
    printf 'a,c\n1,2\n' > other
    refuses 1 "missing: 'b'; new: 'c'" --state state other
    cmp state copy
    printf 'b,a\n2,1\n5,3\n4,4\n' | rfnltiso --state copy -e residuals > swapped
    rfnltiso --state state -p 1 -e residuals log | cmp - swapped
}

test_a_failed_write_leaves_the_old_state() {
    ring 8 50 > log
    rfnltiso --state state log > /dev/null
    cp state copy
    ends 1 bash -c 'ulimit -f 4; rfnltiso --state state log > /dev/null'
    has err "cannot save the state"
    ends 1 sh -c 'rfnltiso --state state log > /dev/full'
    cmp state copy
    same "$(echo state*)" state
    refuses 1 "cannot write the state" --state nowhere/state log
    lines out 0
}

test_a_second_process_is_refused() {
    start_live --state state --checkpoint 2
    printf 'a,b\n1,2\n3,4\n5,6\n' >&3
    eventually rows_in state 2
    mkdir second
    cd second || return
    refuses 1 "in use by another process" --state ../state /dev/null
    ends 0 rfnltiso --state ../state --freeze -e matrix /dev/null
}

test_a_bad_line_or_a_closed_pipe_still_saves() {
    printf 'a,b\n1,2\n3,4\nx,6\n' > log
    refuses 1 "log:4" --strict --state state log
    rows_in state 2
    mkfifo in out.pipe
    rfnltiso --state state < in > out.pipe &
    pid=$!
    exec 3> in 4< out.pipe
    printf 'a,b\n1,2\n' >&3
    read -r <&4
    exec 4<&-
    ends_with 0
    rows_in state 3
}

reports_rows() {
    kill -USR1 "$pid"
    has err "rfnltiso: $1 rows"
}

test_a_signal_while_waiting_writes_the_graph_and_saves() {
    named_pair cause effect > log
    for signal in INT TERM HUP; do
        rm -f state
        start_live -e edges --state state
        { cat log && printf 0.5,0.; } >&3
        eventually lines out 1
        eventually reports_rows 900
        kill -$signal "$pid"
        ends_with $((128 + $(kill -l $signal)))
        rfnltiso -e edges log | cmp - out
        rows_in state 900
    done
}

test_half_a_line_is_dropped_when_a_signal_also_ends_the_writer() {
    start_live -e residuals
    printf 'a,b\n1,2\n3,4' >&3
    eventually lines out 2
    kill -STOP "$pid"
    exec 3>&-
    kill -INT "$pid"
    kill -CONT "$pid"
    eventually has_ended
    lines out 2
}

has_ended() {
    ! kill -0 "$pid"
}

test_a_signal_during_work_ends_on_a_whole_row() {
    mkfifo in
    ring 6 1e12 > in &
    rfnltiso -e residuals --state state < in > out &
    pid=$!
    eventually test -s out
    kill "$pid"
    ends_with 143
    count=$(($(wc -l < out) - 1))
    rows_in state $count
    ring 6 $count | rfnltiso -e residuals | cmp - out
}

test_200_kills_during_checkpoints_each_leave_a_state_that_opens() {
    RANDOM=3
    ring 6 2 | rfnltiso --state state > /dev/null
    for ((round = 0; round < 200; round++)); do
        cp state before
        rfnltiso --state state --checkpoint 1 -L < <(ring 6 1e12) > /dev/null &
        pid=$!
        while cmp -s state before; do kill -0 $pid; done
        sleep "0.00$((RANDOM % 10))$((RANDOM % 10))"
        kill -KILL $pid
        ends_with 137 2> /dev/null
        rfnltiso --state state --describe > /dev/null
    done
}

test_skip_seen_goes_on_after_the_last_row() {
    ring 4 60 > counted
    awk '{ print (NR == 1 ? "time" : "10:00:" 10 + int(NR / 3)) "," $0 }' counted > timed
    for log in counted timed; do
        rm -f state
        rows_of $log 1 30 | rfnltiso --state state > /dev/null
        cp state copy
        rfnltiso $log | sed 2,31d > expected
        rfnltiso --state state --skip-seen $log | cmp - expected
    done
    rows_of timed 20 60 | rfnltiso --state copy --skip-seen | cmp - expected
    ends 0 rfnltiso --state state --skip-seen timed
    has err "has seen all 60 rows"
    rows_in state 60
}
