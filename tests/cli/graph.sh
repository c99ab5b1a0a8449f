# shellcheck shell=bash
# Delays, rhythms and links, from the command line.

heating() {
    rfnltiso --generate heating "$@"
}

# The edges on standard input, in the order of their names.
edge_names() {
    tail -n +2 | cut -d, -f2-4 | sort
}

test_the_heating_network_gives_its_edges_with_their_delays() {
    heating --truth truth > log
    ends 0 rfnltiso -v -e edges --state state log
    same "$(edge_names < out)" "$(tail -n +2 truth | cut -d, -f1-3 | sort)"
    has err ": 1 d"
    rfnltiso --state state --describe > out
    has out "rhythm	1 d"
    rfnltiso -e edges --period 1d --max-delay 50m log | awk -F, 'NR > 1 && $4 > 25 { exit 1 }'
    ends 0 rfnltiso -v -e edges --period none log
    lacks err ": 1 d"
}

test_a_gap_and_summer_time_keep_the_phase() {
    for shift in gap summer; do
        awk -v shift=$shift 'BEGIN { srand(2); print "time,a,b,c,d"
            for (row = 0; row < 24 * 4 * 28; row++) {
                late = row >= 1500; lost = shift == "gap" ? 29 : 4
                if (late && row < 1500 + lost) continue
                printf "2031-03-%02dT%02d:%02d:00", 1 + row / 96, row % 96 / 4, row % 4 * 15
                for (k = 1; k <= 4; k++) {
                    x[k] = 0.8 * x[k] + rand()
                    printf ",%f", x[k] + 3 * (sin(6.283185 * row / 96 + k) > 0.3)
                }
                print "" } }' | rfnltiso -q -e edges > out
        lines out 1
    done
}

test_spans_are_checked() {
    ring 5 20 > log
    refuses 2 "the input has no time column" --max-delay 5m log
    refuses 2 "--period: '1' is not" --period 1 log
    refuses 2 "--memory: 'some' is not" --memory some log
    refuses 2 "a shard has only its own" -e links --shard 1/2 log
    ends 0 rfnltiso --max 1G --ke 0.5 --a -e edges --p log
}

test_threads_shards_and_resumes_agree_under_a_rhythm() {
    heating --rows 5000 > log
    rfnltiso -j 1 --digits 17 -e predictions --state whole.state log > whole
    rfnltiso -j 3 --digits 17 -e predictions log | cmp - whole
    rfnltiso --shard 1/2 --digits 17 -e predictions log | cmp - <(cut -d, -f1-8 whole)
    head -n 4301 log | rfnltiso --state state -L > /dev/null
    sed 2,4301d log | rfnltiso --digits 17 -e predictions --state state | cmp - <(sed 2,4301d whole)
    cmp state whole.state
}

test_a_large_model_agrees_with_its_shards() {
    ring 140 1200 > log
    rfnltiso -j 2 -e edges log > whole
    [ "$(wc -l < whole)" -gt 380 ]
    for k in 1 2; do rfnltiso -j 1 --shard $k/2 -e edges log | tail -n +2; done | sort > parts
    tail -n +2 whole | sort | cmp - parts
}

test_a_forgotten_or_vanished_past_is_named() {
    ring 5 3000 > log
    ends 0 rfnltiso -e edges --memory 500 log
    has err "the last 1000 of 3000 rows; for the graph of a whole recording, give --memory all"
    awk 'BEGIN { srand(1); print "a,b"
        for (i = 0; i < 4000; i++) { y = rand() + (i < 2000) * x; x = rand(); print x "," y } }' > log
    ends 0 rfnltiso -e edges log
    lines out 1
    has err "edges have vanished"
    ends 0 rfnltiso -e edges --memory all log
    has out a,b,1
    lines err 0
}

test_a_slow_log_points_to_its_links() {
    awk 'BEGIN { srand(1); print "a,b,c"
        for (i = 0; i < 1000; i++) { a = rand(); b = a + rand(); print a "," b "," rand() - b } }' > log
    ends 0 rfnltiso -e edges log
    has err "sampled too slowly to show directions; -e links"
    rfnltiso -e links log > out
    same "$(head -n 1 out)" t,a,b,strength,evidence,leads
    same "$(tail -n +2 out | cut -d, -f2,3,6 | sort | xargs)" "a,b, b,c,"
}

test_an_open_incident_survives_a_resume_and_a_freeze() {
    heating > log
    rfnltiso -e incidents log > whole
    same "$(head -n 1 whole)" time,incident,event,node,score
    grep -Eq '^2025-01-09T1[34]:[0-9:]+,[0-9],start,pump_rpm,' whole
    head -n 6230 log | rfnltiso -e incidents --state state > parts
    lacks parts ",end,pump_rpm"
    sed 2,6230d log | rfnltiso -e incidents --state state | tail -n +2 >> parts
    cmp whole parts
    head -n 6000 log | rfnltiso --state frozen -L > /dev/null
    sed 2,6000d log | rfnltiso --state frozen --freeze -e incidents > out
    has out ",start,pump_rpm,"
    has out ",end,"
    rfnltiso --targets 2,3 -e incidents log > out
    lacks out pump_rpm
}
