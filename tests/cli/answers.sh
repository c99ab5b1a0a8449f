# shellcheck shell=bash
# The one graph, what the user knows, and responses.

# a drives b after 2 rows and d after 1, against its sign; b drives c within the row.
chain() {
    awk 'function noise() { return rand() + rand() + rand() - 1.5 }
        BEGIN { srand(3); print "a,b,c,d,e"
        for (i = 0; i < 2500; i++) {
            b = older + noise(); d = noise() - a; older = a; a = noise()
            print a "," b "," b + noise() "," d "," noise() } }'
}

# The lines on standard input without their figures, in the order of their names.
ties() {
    tail -n +2 | cut -d, -f2-4,7 | sort | xargs
}

# near FILE PAIR COLUMN VALUE TOLERANCE
near() {
    awk -F, -v pair="$2" -v column="$3" -v value="$4" -v tolerance="$5" '$2 "," $3 == pair {
        found = $column != "" && ($column - value)^2 <= tolerance^2 } END { exit !found }' "$1" ||
        { cat "$1" >&2 && return 1; }
}

test_the_graph_has_edges_and_links_on_one_scale() {
    chain > log
    rfnltiso -e graph --state state log > whole
    same "$(head -n 1 whole)" t,source,target,lag,strength,evidence,directed
    same "$(ties < whole)" "a,b,2,1 a,d,1,1 b,c,0,0"
    near whole a,b 5 0.707 0.04
    near whole a,d 5 -0.707 0.04
    near whole b,c 5 0.707 0.06
    tail -n +2 whole | cut -d, -f5 | tr -d - | sort -cgr
    rfnltiso -e graph --state state --freeze -q /dev/null | cmp - whole
    rfnltiso -e graph -n 1000 log | tail -n 3 | cmp - <(tail -n 3 whole)
    rfnltiso -e graph -f tsv log | tr '\t' , | cmp - whole
    rfnltiso -e graph -f jsonl log > out
    has out '"source":"b","target":"c","lag":0,'
    head -n 100 log | rfnltiso -e graph > out 2> err
    has err "too little data"
    refuses 2 "a shard has only its own" -e graph --shard 1/2 log
    refuses 2 "does not decide" -e responses --paper log
}

test_an_effect_that_rests_on_a_few_rough_rows_ranks_lower_than_its_norm() {
    awk 'BEGIN { srand(1); print "a,b"; for (i = 0; i < 6000; i++) {
        size = i % 200 < 40 ? 5 : 1; b = a + size * (rand() - 0.5); a = size * (rand() - 0.5); print a "," b } }' > log
    rfnltiso -e edges --period none log > out
    near out a,b 5 0.707 0.06
    rfnltiso -e graph --period none log > out
    near out a,b 5 0.47 0.08
}

test_a_link_is_led_as_the_user_knows() {
    chain > log
    printf 'source,target\nb,c\n' > known
    same "$(rfnltiso -e graph --known known log | ties)" "a,b,2,1 a,d,1,1 b,c,0,1"
    printf 'source,target,weight\nc,b,0\n' > known
    same "$(rfnltiso -e links --known known log | tail -n +2 | cut -d, -f2,3,6)" b,c,b
    same "$(rfnltiso -e graph -c b,c --inputs c log | ties)" c,b,0,1
    same "$(rfnltiso -e graph -c b,c --inputs b --inputs c log | ties)" b,c,0,0
}

test_a_forbidden_source_leaves_its_place_to_another() {
    awk 'BEGIN { srand(1); print "echo,twin,cause,effect"; for (i = 0; i < 2500; i++) {
        y = x + rand(); x = rand(); print x "," 2 * x "," x + rand() / 3 "," y } }' > log
    into_effect() {
        rfnltiso -q -e edges "$@" log | awk -F, '$3 == "effect" { print $2 }' | xargs
    }
    same "$(into_effect)" echo
    printf 'source,target,weight\necho,effect,0\n' > known
    same "$(into_effect --known known)" twin
    echo twin,effect,0 >> known
    same "$(into_effect --known known)" cause
    same "$(into_effect --inputs effect)" ""
}

test_every_view_obeys_the_inputs() {
    chain > log
    rfnltiso -e matrix --inputs b log > out
    same "$(grep ,b, out | tail -n 1 | cut -d, -f3,5-)" 0,0,0,0
    for view in edges changes curves graph responses; do
        rfnltiso -e $view --inputs 2 log > out
        has out ,a,d,
        lacks out ,a,b,
    done
    rfnltiso -f dot --inputs b log > out
    has out "n1 -> n4"
    lacks out "n1 -> n2"
    rfnltiso -f html --inputs b log > out
    has out '{"source":0,"target":3,'
    lacks out '{"source":0,"target":1,'
}

test_inputs_are_named_in_every_layout() {
    chain > log
    awk -F, 'NR == 1 { print "time,sensor,value"; next }
        { print NR ",a," $1; print NR ",b," $2; print NR ",d," $4 }' log > long
    awk -F, 'NR > 1 { print "{\"a\":" $1 ",\"b\":" $2 ",\"d\":" $4 "}" }' log > json
    awk -F, 'NR > 1 { print "a=" $1 " b=" $2 " d=" $4 }' log > pairs
    for file in long json pairs; do
        same "$(rfnltiso -e graph --inputs b $file | ties)" a,d,1,1
    done
}

test_a_known_edge_is_there_from_the_start_and_is_fitted() {
    chain > log
    printf 'source,target,weight\ne,a,1\na,d,1\na,d,1\n' > known
    same "$(head -n 4 log | rfnltiso -q -e edges --known known | tail -n +2 | cut -d, -f2,3 | sort | xargs)" "a,d e,a"
    rfnltiso -e changes --known known log > out
    has out 16,appear,e,a,
    lacks out vanish
    rfnltiso -e responses --known known log > out
    has out 2500,e,a,,,
    head -n 18 log | rfnltiso -q -e curves --known known > out
    awk -F, '$2 == "a" && $6 != 0 { found = 1 } END { exit !found }' out
}

test_knowledge_is_checked() {
    chain | head -n 30 > log
    check() {
        printf 'source,target,weight\na,b,1\n%s\n' "$1" > known
        refuses 1 "$2" --known known "${@:3}" log
        lines out 0
    }
    check a,x,1 "known:3: column 2: 'x' is not a node"
    check a,c,0.5 "known:3: column 3: '0.5' is neither 1"
    check a,c, "known:3: column 1: 'a' starts a line without a weight"
    check a,b,0 "known:3: column 3: '0' contradicts line 2"
    check c,c,1 "known:3: column 2: 'c' is its own source"
    check c,d,1 "known:3: column 2: 'd' is driven here" --inputs d
    refuses 2 "--inputs: there is no column 'x'" --inputs a,x log
    refuses 2 "--inputs: the column 'e' is not a node" --inputs e -x e log
    refuses 2 "--targets: the column 'e' is not a node" --targets a,e -x e log
    refuses 2 "takes neither --inputs nor --known" --inputs a --paper log
}

test_a_state_keeps_its_knowledge_until_it_is_given_anew() {
    chain > log
    printf 'source,target,weight\nb,c,1\na,d,0\n' > known
    rfnltiso -e graph --inputs a --known known --state whole log > whole.csv
    head -n 1301 log | rfnltiso -L --inputs a --known known --state state > /dev/null
    cp state again
    sed 2,1301d log | rfnltiso -e graph --state state | cmp - whole.csv
    sed 2,1301d log | rfnltiso -L --inputs a --known known --state again > /dev/null
    cmp state whole
    cmp again whole
    same "$(rfnltiso --state state --describe | tail -n 3 | xargs)" "input a known b c forbidden a d"
    echo source,target > none
    ends 0 rfnltiso -e graph --state state --freeze --known none /dev/null
    has err "other inputs or known edges"
    same "$(ties < out)" "a,b,2,1 a,d,1,1 b,c,0,0"
    refuses 2 "the state knows that 'b' drives 'c'" --state state --inputs c /dev/null
    head -n 3 log | cut -d, -f2- | rfnltiso -q -L --state state --adapt-columns > /dev/null
    same "$(rfnltiso --state state --describe | tail -n 2 | xargs)" "node e known b c"
}

test_a_response_has_its_gain_and_its_times_or_is_empty() {
    awk 'BEGIN { srand(5); print "valve,heater,temperature,tank,stuck"
        for (i = 0; i < 6000; i++) {
            v[i] = i % 50 ? v[i - 1] : 100 * rand(); h[i] = 0.9 * h[i - 1] + rand() - 0.5
            y += (-0.2 * v[i - 10] + 3 * h[i - 2] - y + rand() - 0.5) / 20
            level += h[i - 1] + (rand() - 0.5) / 5
            print v[i] "," h[i] "," 300 + y "," level ",1" } }' > log
    printf 'source,target\nstuck,tank\n' > known
    rfnltiso -q -e responses --known known --period none log > out
    same "$(head -n 1 out)" t,source,target,gain,dead_time,response_time
    lines out 5
    near out valve,temperature 4 -0.2 0.02
    near out valve,temperature 5 12 1
    near out valve,temperature 6 29 3
    near out heater,temperature 4 3 0.3
    near out heater,temperature 5 4 1
    near out heater,temperature 6 21 3
    has out heater,tank,,,
    has out stuck,tank,,,
}
