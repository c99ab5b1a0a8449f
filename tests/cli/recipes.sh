# shellcheck shell=bash
# The recipes of the README and the manual, run as they are written there.

# The block after "<!-- recipe: NAME -->".
readme_recipe() {
    awk -v mark="<!-- recipe: $1 -->" '$0 == mark { found = 1 } found && /^```/ { if (++fences == 2) exit; next }
        fences' "$ROOT/README.md" | grep .
}

# The example after '.\" recipe: NAME'.
manual_recipe() {
    sed -n "/ recipe: $1\$/,/^\.EE/p" "$ROOT/man/rfnltiso.1" |
        sed '/^\./d; s/\\-/-/g; s/\\(aq/'\''/g; s/\\&//g; s/\\e/\\/g' | grep .
}

test_recipe_graph() {
    cp "$ROOT/data/plant.csv.gz" log.csv.gz
    readme_recipe graph > recipe
    sh -e recipe > out
    grep -Eq ',scrub_bar,comp_bar,[0-9]+,[0-9.]+,[0-9.]+,1$' out
    grep -Eq ',scrub_bar,comp_bar,[0-9.]+,[0-9]+,[0-9]+$' out
}

test_recipe_quick_look() {
    needs dot
    cp "$ROOT/data/plant.csv.gz" log.csv.gz
    readme_recipe look > recipe
    sh -e recipe > out
    has out "scrub_bar drives comp_bar"
    has report.html '"title":"log.csv.gz"'
    has graph.svg scrub_bar
}

test_recipe_live_log() {
    named_pair cause effect > log.csv
    readme_recipe live > recipe
    sh recipe > out &
    eventually has out appear,cause,effect
    kill -INT -- -$!
    eventually test -s log.state
}

test_recipe_batch() {
    mkdir runs
    named_pair a b | gzip > runs/one.csv.gz
    named_pair c d | gzip > runs/two.csv.gz
    readme_recipe batch > recipe
    sh -e recipe
    has runs/one.graph.csv ,a,b,1,
    has runs/two.graph.csv ,c,d,1,
}

test_recipe_pipes() {
    needs jq gnuplot
    gzip -dc "$ROOT/data/plant.csv.gz" | awk -F, -v OFS=, 'NR == 3000 { $2 += 9 } 1' | gzip > log.csv.gz
    readme_recipe pipes > recipe
    sh -e recipe > out
    grep -Eq '^2025-01-01T04:09:50,[0-9.]+,well_bar$' out
    has out "scrub_bar drives comp_bar"
    has out "residual"
}

expect_merged_shards() {
    manual_recipe merge > recipe
    sh -e recipe
    rfnltiso -e edges log.csv.gz | sort | cmp - <(sort edges.csv)
    [ "$(wc -l < edges.csv)" -gt 10 ]
    tail -n +2 edges.csv | cut -d, -f6 | sort -cgr
}

test_recipe_parallel() {
    needs parallel
    ring 16 600 | gzip > log.csv.gz
    manual_recipe parallel > recipe
    HOME=$PWD sh -e recipe
    expect_merged_shards
    manual_recipe columns > recipe
    HOME=$PWD bash -e recipe
    rfnltiso -e residuals log.csv.gz | cmp - residuals.csv
}

# This ssh runs the command here, in a folder that stands for the host.
test_recipe_sshlogin() {
    needs parallel rsync
    ring 16 600 | gzip > log.csv.gz
    mkdir bin host1 host2
    cat > bin/ssh <<- END
	#!/bin/sh
	cd "$PWD/\$1" || exit 255
	shift
	[ "\$1" != -- ] || shift
	SHELL=/bin/sh exec sh -c "\$*"
	END
    chmod +x bin/ssh
    manual_recipe sshlogin > recipe
    HOME=$PWD PATH=$PWD/bin:$PATH sh -e recipe
    expect_merged_shards
}

test_recipe_slurm() {
    ring 16 600 | gzip > log.csv.gz
    manual_recipe slurm > recipe
    for task in $(seq "$(sed -n 's/.*--array=1-//p' recipe)"); do
        SLURM_ARRAY_TASK_ID=$task sh -e recipe
    done
    expect_merged_shards
}

test_recipe_cron() {
    mkdir -p plant/logs
    plant 900 > whole
    manual_recipe cron | head -n 1 | grep -q ^PATH=/usr/local/bin:
    manual_recipe cron | tail -n 1 | cut -d' ' -f6- > recipe
    head -n 500 whole > plant/logs/day1.csv
    HOME=$PWD sh -e recipe
    sed 2,500d whole > plant/logs/day2.csv
    HOME=$PWD sh -e recipe
    echo other,columns$'\n'1,2 > plant/logs/day3.csv
    HOME=$PWD ends 1 sh -e recipe
    rfnltiso -e edges whole | cmp - plant/edges.csv
}

test_recipe_systemd() {
    named_pair cause effect > plant.csv
    manual_recipe systemd | sed -n "/^ExecStart=/,/[^\\]\$/{s/^ExecStart=//;s|/var/log/||;s|/var/lib/rfnltiso/||;p}" > recipe
    sh recipe > out &
    eventually has out appear,cause,effect
    kill -- -$!
    eventually test -s plant.state
}

test_recipe_incidents_to_the_system_log() {
    mkdir bin
    printf '#!/bin/sh\nprintf "<%%s>" "$@" >> logged\n' > bin/logger
    chmod +x bin/logger
    # shellcheck disable=SC2016
    name='$(touch run) `touch run`; *'
    named_pair "$name" b | awk -F, -v OFS=, 'NR > 700 { $1 += 9 } 1' > log.csv
    manual_recipe logger > recipe
    PATH=$PWD/bin:$PATH sh recipe &
    eventually has logged "<-t><plant><--><incident 1 began at 70"
    eventually has logged " in $name>"
    kill -- -$!
    [ ! -e run ]
}
