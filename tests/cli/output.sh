# shellcheck shell=bash
# The views, the formats and the generators.

test_the_sample_gives_its_true_graph() {
    rfnltiso -e edges "$ROOT/data/plant.csv.gz" | tail -n +2 > listed
    cut -d, -f2,3 listed | sort > found
    tail -n +2 "$ROOT/data/plant.truth.csv" | cut -d, -f1,2 | sort > truth
    [ "$(comm -3 found truth | wc -l)" -le 2 ]
    cut -d, -f6 listed | sort -cgr
    rfnltiso -e edges --all "$ROOT/data/plant.csv.gz" > all
    lines all $((1 + 24 * 23))
}

test_changes_and_curves_name_the_edge() {
    named_pair cause effect > log
    same "$(rfnltiso -e changes log | cut -d, -f2-5 | tail -n +2)" appear,cause,effect,1
    rfnltiso -e curves log | tail -n +2 > curve
    same "$(cut -d, -f1-4 curve | uniq -c | xargs)" "41 900,cause,effect,1"
    awk -F, '$5 < 0 || $5 > 1 || ($6 - ($5 - 0.5))^2 > 0.01 { exit 1 }' curve
}

test_names_stay_text_in_tables() {
    needs jq
    named_pair '=cmd()' $'"t\t""x"""' > log
    same "$(rfnltiso -e residuals log | head -n 1)" $'t,\'=cmd(),"t\t""x"""'
    same "$(rfnltiso -e residuals -f tsv log | head -n 1)" $'t\t\'=cmd()\tt\\t"x"'
    same "$(rfnltiso -e edges -f jsonl log | jq -r '.source + .target')" $'=cmd()t\t"x"'
    named_pair t u | rfnltiso --no-time -L -e residuals -f jsonl > out
    same "$(jq -c keys out)" '["t","t_2","u"]'
}

test_dot_draws_the_edges_and_keeps_names_text() {
    needs dot
    named_pair '"a""]; x -> y [\N"' '<b>&amp;' | rfnltiso -f dot > graph
    has graph 'n1 -> n2 [label="1", penwidth=4.00]'
    dot -Tsvg graph > picture
    has picture '>a&quot;]; x &#45;&gt; y [\N<'
    has picture '>&lt;b&gt;&amp;amp;<'
    same "$(grep -c 'class="edge"' picture)" 1
}

# linked_pair: two sensors that move together within each row, and a third on its own.
linked_pair() {
    awk 'BEGIN { srand(1); print "a,b,c"; for (i = 0; i < 900; i++) { x = rand(); print x "," x + rand() "," rand() } }'
}

test_dot_and_the_live_view_show_links() {
    linked_pair > log
    rfnltiso -q -f dot log > graph
    has graph 'n1->n2 [dir=none'
    lacks graph ' -> '
    rfnltiso -q --watch log > picture
    has picture '0 arrows, 1 undirected'
    has picture 'a moves with b'
}

page_data() {
    rfnltiso -q -f html "$@" | sed -n '/id="data">/,/<\/script>/p' | sed 's/.*id="data">//; s|</script>||'
}

test_dot_the_live_view_and_the_page_list_the_lines_of_the_graph() {
    needs jq
    # a leads b within the row, beside the edges of a simulated plant.
    plant 3000 | cut -d, -f2-9 | awk 'BEGIN { srand(1) } NR == 1 { print "a,b," $0; next }
        { x = rand(); print x "," x + rand() / 2 "," $0 }' > log
    rfnltiso -q -e graph --inputs a log | tail -n +2 > listed
    has listed ,a,b,0,
    [ "$(wc -l < listed)" -ge 4 ]
    rfnltiso -q -f dot --inputs a log > drawing
    same "$(awk -F'"' '/^ *n[0-9]+ \[/ { name[++count] = $2 }
        /->/ { split($1, end, /[^0-9]+/); print name[end[2]] "," name[end[3]] "," !/dir=none/ }' drawing)" \
        "$(cut -d, -f2,3,7 listed)"
    same "$(grep -c ' -> ' drawing)" "$(rfnltiso -q -e edges --inputs a log | tail -n +2 | wc -l)"
    rfnltiso -q --watch --inputs a log > picture
    same "$(sed -nE 's/.* (\w+) (drives|leads|moves with|moves against) (\w+)(,.*)?$/\1,\3/p' picture)" \
        "$(cut -d, -f2,3 listed)"
    page_data --inputs a log > data
    same "$(jq -r '.nodes as $n | .ties[] | "\($n[.source]),\($n[.target]),\(.lag)"' data)" \
        "$(cut -d, -f2-4 listed)"
    same "$(jq '.ties[].response.responseRows // empty' data)" \
        "$(rfnltiso -q -e responses --inputs a log | tail -n +2 | cut -d, -f6 | grep .)"
}

test_the_live_view_shows_delays_in_time_and_the_open_incident() {
    rfnltiso --generate heating --rows 6250 | rfnltiso --watch > picture
    has picture 'boiler_degC drives main_degC, 12 min'
    grep -q 'Incident [0-9]* open since 2025-01-09T1.*: pump_rpm low' picture
}

# One frequency of 0 and one update give every edge into a target the norm step * value: 0.1 into
# a, 0.2 into b and 0.4 into c.
score_by_hand() {
    echo 0 > frequencies
    printf 'a,b,c\n0,0,0\n1,2,4\nNA,NA,NA\n' |
        rfnltiso --paper -p 1 --frequencies frequencies -g 0.1 -l 0 -e score --truth truth "$@" |
        tail -n +2 | xargs
}

test_scores_by_hand() {
    # The true norms are 0.4 and 0.2, and the others 0.4, 0.2, 0.1, 0.1: (3.5 + 2.5) / 8.
    printf 'source,target\na,c\na,b\nb,b\n' > truth
    same "$(score_by_hand --delta 0.3)" 3,0.75,0.5,0.25
    same "$(score_by_hand --delta 0.15)" 3,0.75,0,0.5
    same "$(score_by_hand --delta 0.6 --normalize)" 3,0.75,0.5,0.25
    # From row 3 on, b->a replaces a->c: its 0.1 ties with one of five others.
    printf 't,source,target,lag,weight\n3,a,c,1,0\n3,b,a,1,1\n1,a,c,1,1\n' > truth
    same "$(score_by_hand --delta 0.3 -n 1)" "1,0.5,1,0 2,0.9,0,0.2 3,0.1,1,0.4"
    # An edge at a lag beyond the order is missed, and its lag 1 is a false alarm.
    printf 'source,target,lag\na,c,2\n' > truth
    same "$(score_by_hand --delta 0.3)" 3,0.9,1,0.333333
    printf 'source,target\na,z\n' > truth
    score_by_hand 2> err
    has err "truth:2: column 2: 'z' is not a node"
}

test_generators_are_seeded_and_match_their_truth() {
    for name in switching drifting lorenz96 plant heating smooth; do
        rfnltiso --generate $name --rows 1000 --truth truth > log
        lines log 1001
        rfnltiso --generate $name --rows 10 | cmp - <(head -n 11 log)
        [ "$(rfnltiso --generate $name --rows 10 -s 2)" != "$(head -n 11 log)" ]
        rfnltiso --generate $name --truth truth > log
        rfnltiso -e score --truth truth log | awk -F, 'END { exit !($2 > 0.85) }'
    done
    rfnltiso --generate switching --rows 2001 --nodes 7 --truth truth > log
    same "$(head -n 1 log)" y1,y2,y3,y4,y5,y6,y7
    same "$(awk -F, 'NR > 1 && $5 > 1 { print $5, ($4 > 0) }' truth | xargs)" "1001 0 1001 1 2001 0 2001 1"
    refuses 2 "--nodes" --generate plant --nodes 5
}

test_the_page_does_not_grow_with_the_stream() {
    ring 5 16000 | rfnltiso -f html > short
    ring 5 256000 | rfnltiso -f html > long
    [ "$(wc -c < long)" -lt $(($(wc -c < short) * 3 / 2)) ]
    same "$(grep -Ec '(src|href)=|url\(|@import' long)" 0
}

# check_page LOG OPTION...: runs the checks that page.js has for a log of that name.
check_page() {
    needs chromium
    rfnltiso -q -f html "$@" > page.html
    set --
    { echo '<script>' && cat "$ROOT/tests/cli/page.js" && echo '</script>'; } >> page.html
    # Chromium refuses to run as root with its sandbox.
    [ "$(id -u)" != 0 ] || set -- --no-sandbox
    HOME=$PWD timeout 120 chromium "$@" --headless --disable-gpu --disable-quic --no-first-run \
        --disable-background-networking --disable-component-update --disable-sync \
        --user-data-dir="$PWD/profile" --enable-logging=stderr --window-size=1440,900 \
        --dump-dom "file://$PWD/page.html" > dom 2> log
    same "$(grep CONSOLE log)" ""
    has dom 'data-result="passed"'
}

test_the_page_explains_an_arrow_an_incident_and_its_assumptions_legibly() {
    local site=Site_North/Building_12/Heating_circuit_A/
    rfnltiso --generate heating --rows 6300 |
        sed -e "1s|,|,$site|g" -e '1s|$|,spare,shift|' -e '1!s|$|,0,day|' > network
    printf '%s\n' source,target,weight "${site}pump_rpm,${site}supply_bar,1" \
        "${site}tank_pct,${site}gas_m3h,0" > known
    check_page network --inputs "${site}outdoor_degC" --known known --kind "${site}tank_pct=level" \
        --explain 2025-01-09T14:00..2025-01-09T16:00
}

test_the_page_ranks_the_rows_asked_about_as_causes_does() {
    needs jq
    rfnltiso --generate heating --rows 6300 > log
    for rows in 2025-01-09T14:00..2025-01-09T16:00 2025-01-09T14:00..2025-01-12; do
        page_data --explain $rows log > data
        same "$(jq -r '.nodes as $n | .explained.suspects[] | "\($n[.node]),\(.sign)"' data)" \
            "$(rfnltiso -e causes --explain $rows log | sed -n 2,13p | cut -d, -f4,6)"
        same "$(jq -r '.nodes[.explained.suspects[0].node], .explained.first.row' data | xargs)" "pump_rpm 6181"
    done
    refuses 1 "outside the log" -f html --explain 2030-01-01..2030-01-02 log
}

test_the_page_opens_a_dense_graph_on_its_strongest_part() {
    # Each of 16 sensors is driven by the four before it.
    awk 'BEGIN { srand(1); for (row = 0; row < 3000; row++) for (i = 16; i > 0; i--) {
        x[i] = rand() + 0.3 * (x[i - 1] - x[i - 2] + x[i - 3] - x[i - 4])
        printf "%s%s", x[i], (i > 1 ? "," : "\n") } }' > rows
    head -n 2000 rows > dense
    tail -n +2001 rows > rest
    check_page dense rest
    has dom '<title>What drives what in dense and 1 more file</title>'
}

test_the_page_keeps_names_text_and_takes_their_units() {
    named_pair '<img src=a> (kW)' '</script><img src=b> [<i>K]' |
        awk -F, -v OFS=, 'BEGIN { srand(2) } NR == 1 { print $0, "<img src=c>"; next }
            { print $1, 1.5 * $2, rand() + 20 * (NR > 880) }' > markup
    check_page markup --inputs 1
}
