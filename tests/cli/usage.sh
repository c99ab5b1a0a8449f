# shellcheck shell=bash
# Options, exit codes and the columns that scripts rely on.

test_help_and_version() {
    ends 0 rfnltiso --help
    has out "the source's past helps to predict"
    same "$(awk 'length > 80' out)" ""
    ends 0 rfnltiso -V
    grep -Eqx 'rfnltiso [0-9.]+' out
}

test_every_option_is_in_the_manual_and_the_completions() {
    sed 's/\\-/-/g' "$ROOT/man/rfnltiso.1" > manual
    for option in $(rfnltiso --help | grep -Eo '^ +(-., )?--[a-z-]+' | grep -o -- '--.*'); do
        has manual "$option"
        has "$ROOT/src/completion/_rfnltiso" "$option"
    done
    # shellcheck source=/dev/null
    . "$ROOT/src/completion/rfnltiso.bash"
    COMP_WORDS=(rfnltiso --check)
    COMP_CWORD=1 _rfnltiso
    same "${COMPREPLY[*]}" --checkpoint
    COMP_WORDS=(rfnltiso -e an)
    COMP_CWORD=2 _rfnltiso
    same "${COMPREPLY[*]}" anomaly
}

test_bad_usage_is_status_2() {
    ring 5 20 > log
    refuses 2 "unknown or ambiguous option '--nope'" --nope log
    refuses 2 "--order needs an argument" log -p
    refuses 2 "'0' is not a whole number from 1 to 256" -p 0 log
    refuses 2 "is not a number" -l nan log
    refuses 2 "is not one of norms" -e nothing log
    refuses 2 "K/M" --shard 3/2 log
    refuses 2 "more than the 5 nodes" --shard 1/6 log
    refuses 2 "--freeze needs --state" --freeze log
    refuses 2 "need each other" -e score log
    refuses 2 "no column 'y9'" -c y9 log
    refuses 2 "iconv" --encoding klingon log
    refuses 2 "tirso does not decide" -m tirso -e changes log
    refuses 2 "--paper does not decide" --paper -f html log
    lines out 0
}

test_a_step_past_the_bound_is_refused_with_the_bound() {
    ring 5 20 > log
    refuses 2 "2 / (N P) = 0.2" --paper -g 0.2 log
    ends 0 rfnltiso --paper -g 0.199 log
}

test_divergence_is_an_error_and_prints_no_nan() {
    ring 5 400 > log
    refuses 1 "diverged" -m tirso --paper -g 10 -e predictions log
    same "$(grep -ci 'nan\|inf' out)" 0
}

test_the_columns_of_each_view() {
    printf 'a,b\n1,2\n2,1\n3,5\n' > log
    echo source,target > truth
    while read -r view header; do
        same "$(rfnltiso -q -e "$view" log | head -n 1)" "$header"
    done <<- END
	norms t,a->a@1,b->a@1,a->a@2,b->a@2,a->b@1,b->b@1,a->b@2,b->b@2
	residuals t,a,b
	predictions t,a,b
	anomaly t,score,node
	edges t,source,target,lag,norm,evidence,present
	matrix t,target,a,b
	changes t,event,source,target,lag,evidence
	curves t,source,target,lag,x,effect
	END
    same "$(rfnltiso -e score --truth truth log | head -n 1)" t,auroc,p_md,p_fa
}

# With one frequency of 0, z = (0, 1): the weight goes to 0.5 * 4 - 0.5 = 1.5, and then to
# 1.5 + 0.5 * (3.5 - 1.5) - 0.5 = 2.
test_the_published_update_by_hand() {
    echo 0 > frequencies
    printf 'y\n9\n4\n3.5\n' > log
    set -- --paper -p 1 --frequencies frequencies -g 0.5 -l 1 log
    same "$(rfnltiso "$@" | xargs)" "t,y->y@1 1,0 2,1.5 3,2"
    same "$(rfnltiso "$@" -e residuals | xargs)" "t,y 1, 2,4 3,2"
    same "$(rfnltiso "$@" -e predictions -f jsonl | tr -d '\n')" \
        '{"t":1,"y":null}{"t":2,"y":0}{"t":3,"y":1.5}'
    echo 1 x > frequencies
    refuses 1 "frequencies:1: column 2: 'x'" "$@"
}

test_every_and_last_pick_rows_of_the_whole_output() {
    ring 5 107 > log
    for method in "${METHODS[@]}"; do
        read -ra options <<< "$method"
        rfnltiso "${options[@]}" log > all
        for every in 5 50; do
            awk -F, -v every=$every 'NR == 1 || $1 % every == 0 || $1 == 107' all > expected
            rfnltiso "${options[@]}" -n $every log | cmp - expected
        done
        rfnltiso "${options[@]}" -L log | cmp - <(sed -n '1p;$p' all)
    done
    same "$(rfnltiso -e matrix -n 50 log | cut -d, -f1 | uniq | xargs)" "t 50 100 107"
}

test_normalize_and_digits() {
    ring 5 60 > log
    same "$(rfnltiso -L --normalize log | tail -n 1 | cut -d, -f2- | tr , '\n' | sort -g | tail -n 1)" 1
    same "$(printf 'a\n0.123456789\n1\n' | rfnltiso -q -p 1 -e predictions --digits 3 | tail -n 1)" 2,0.123
}

test_a_full_disk_is_an_error_and_a_closed_pipe_is_not() {
    ring 5 3000 > log
    ends 1 sh -c 'rfnltiso log > /dev/full'
    has err "No space left"
    ends 1 sh -c 'rfnltiso --help > /dev/full'
    rfnltiso log 2> err | head -n 1 > /dev/null
    same "${PIPESTATUS[0]}" 0
    lines err 0
}

test_a_model_past_the_memory_limit_is_refused() {
    ring 200 3 > log
    refuses 1 "--max-memory" --max-memory 1M log
    [ -z "${SANITIZED-}" ] || return 0
    ends 1 bash -c 'ulimit -v 100000; rfnltiso --paper -D 500 log'
    has err "ulimit -v"
    ends 1 bash -c 'ulimit -v 100000; yes 1 | tr -d "\n" | rfnltiso'
    has err "16 MiB"
}
