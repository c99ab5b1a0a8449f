# shellcheck shell=bash
# Causal, live and repeatable.

test_a_prefix_of_the_input_gives_a_prefix_of_the_output() {
    plant 200 | cut -d, -f1-7 > log
    for method in "${METHODS[@]}"; do
        read -ra options <<< "$method"
        for view in norms predictions; do
            rfnltiso "${options[@]}" -e $view --digits 17 log > whole
            for count in 2 17 150; do
                head -n $count log | rfnltiso "${options[@]}" -e $view --digits 17 |
                    cmp - <(head -n $count whole)
            done
        done
    done
}

test_each_row_is_answered_before_the_next_is_sent() {
    plant 40 > timed
    ring 4 40 | tail -n +2 | tr , ' ' > bare
    mkfifo in out
    for log in timed bare; do
        for method in "" --paper; do
            rfnltiso $method -e residuals < in > out &
            exec 3> in 4< out
            while IFS= read -r row; do
                echo "$row" >&3
                [[ $row != time* ]] || continue
                read -r -t 60 answer <&4
                if [[ $answer = t* ]]; then
                    echo "$answer"
                    read -r -t 60 answer <&4
                fi
                echo "$answer"
            done < $log > answers
            exec 3>&- 4<&-
            wait
            rfnltiso $method -e residuals $log | cmp - answers
        done
    done
}

test_a_compressed_stream_is_live_too() {
    start_live -e anomaly
    printf 'a,b\n1,2\n' | gzip >&3
    eventually lines out 2
    printf '3,4\n' | gzip >&3
    eventually lines out 3
}

test_threads_and_locale_change_no_byte() {
    ring 70 150 > log
    for method in "" "--paper -z -D 20" "-m tirso" "-m nl-tiso --window 40"; do
        read -ra options <<< "$method"
        rfnltiso "${options[@]}" -j 1 -n 50 --digits 17 log > one
        LC_ALL=de_DE.UTF-8 rfnltiso "${options[@]}" -j 3 -n 50 --digits 17 < log | cmp - one
    done
}

test_threads_keep_to_the_affinity_mask() {
    needs taskset
    ring 70 100 > log
    ends 0 rfnltiso -v -L --paper -j 2 log
    has err "threads used: 2"
    ends 0 taskset -c "$(taskset -cp $$ | grep -o '[0-9]*$')" rfnltiso -v -L --paper log
    has err "threads used: 1"
}

test_shards_give_the_bytes_of_the_whole_run() {
    ring 70 600 > log
    for method in "" "--paper -z -D 5" "-m tirso" "-m nl-tiso --window 16"; do
        read -ra options <<< "$method --digits 17"
        for view in residuals "norms -n 100"; do
            read -ra emit <<< "-e $view"
            for shard in 1 2 3; do
                rfnltiso "${options[@]}" "${emit[@]}" --shard $shard/3 log | cut -d, -f2- > part$shard
            done
            rfnltiso "${options[@]}" "${emit[@]}" log | cut -d, -f2- | cmp - <(paste -d, part[123])
        done
    done
    rfnltiso -q -e edges --all log | grep -E '^600,y[0-9]+,y(3|66|67),' > expected
    grep -q ',1$' expected
    rfnltiso -q -e edges --all --targets y3,66-67 log | tail -n +2 | cmp - expected
}

test_lags_do_not_cross_a_segment() {
    printf 'run,a\n1,1\n1,2\n1,3\n2,4\n2,5\n2,6\n' > log
    for method in "${METHODS[@]}"; do
        read -ra options <<< "$method"
        same "$(rfnltiso "${options[@]}" -e predictions --segment run log | grep ',$' | xargs)" "1, 2, 4, 5,"
    done
}
