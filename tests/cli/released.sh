# shellcheck shell=bash
# Commands as scripts have written them against a release keep their exit status and columns.

# Six sensors, with a seventh column if a name and its values are given.
six_sensors() {
    ring 6 "$1" | awk -v name="${2-}" -v values="${3-}" 'BEGIN { count = split(values, value, " ") }
        { print (NR == 1 ? "time" : 1900000000 + NR) "," $0 (!count ? "" : "," (NR == 1 ? name : value[(NR - 2) % count + 1])) }'
}

test_released_commands_keep_their_status_and_columns() {
    six_sensors 40 > log
    six_sensors 40 zone "NO SE DK" > zones
    six_sensors 40 room "3A 4B 2C" > rooms
    six_sensors 40 note "fine well" > notes
    six_sensors 40 count "1 2 oops" > faulty
    tr ,. ';,' < log > semicolons
    tail -n +2 log | cut -d, -f2-3 > bare
    printf 'source,target\ny1,y2\n' > truth
    echo 0.5 1 > frequencies
    nodes=y1,y2,y3,y4,y5,y6
    while IFS='|' read -r status header arguments; do
        read -ra options <<< "$arguments"
        ends "$status" rfnltiso "${options[@]}" || { echo "$arguments" && return 1; }
        same "$(head -n 1 out | tr '\t' ' ')" "$header"
    done <<- END
	0|time,y1->y1@1,y2->y1@1,y1->y2@1,y2->y2@1|-p 1 -c y1,y2 log
	0|time,$nodes|-e residuals -j 2 -n 10 --digits 3 log
	0|time,$nodes|-e predictions -L --simd scalar log
	0|time,score,node|-e anomaly -q log
	0|time,$nodes|-e residuals -j2 --max-memory 64M log
	0|time,$nodes|-e residuals -j2 --max-memory 14M log
	0|time,source,target,lag,norm,evidence,present|-e edges --all --normalize -a 0.01 log
	0|time,target,$nodes|-e matrix --memory 500 -D 2 -k 1 -l 0.01 -g 0.1 log
	0|time,event,source,target,lag,evidence|-e changes -v log
	0|time,source,target,lag,x,effect|-e curves log
	0|time,auroc,p_md,p_fa|-e score --truth truth --delta 0.2 log
	0|time score node|-e anomaly -f tsv log
	0|time,$nodes|-e residuals --paper -z -s 3 log
	0|time,$nodes|-e residuals --paper --frequencies frequencies log
	0|time,$nodes|-e residuals -m tirso --forget 0.9 log
	0|time,$nodes|-e residuals -m nl-tiso --window 10 log
	0|time,y4,y5,y6|-e residuals --shard 2/2 log
	0|time,y2|-e residuals --targets y2 log
	0|t,time,y1|-e residuals --no-time -x 3- log
	0|y1,y2|-e residuals -t y1 -c y2 --na -9999 --encoding UTF-8 log
	0|time,$nodes|-e residuals -d ; --decimal , --header semicolons
	0|t,y1,y2|-e residuals --no-header --skip 2 bare
	0|time,$nodes|-e residuals --strict notes
	0|time,$nodes|-e residuals --segment note notes
	0|time,$nodes,zone|-e residuals --strict zones
	0|time,$nodes,room|-e residuals --strict rooms
	0|time,$nodes|-e residuals --state state --checkpoint 7 log
	0|time,$nodes|-e residuals --state state --skip-seen log
	0|time,$nodes|-e residuals --state state --freeze log
	0|rows 40|--state state --describe
	0|time,$nodes|-e residuals --max 1G --ke 1 --p -z log
	0|y1,y2,y3,y4|--generate lorenz96 --nodes 4 --rows 3
	0|time,$nodes,count|-e residuals faulty
	1|time,$nodes,count|-e residuals --strict faulty
	1||absent
	1||--state state bare
	2||--state state -p 3 log
	2||-e nothing log
	0|time,a,b,strength,evidence,leads|-e links --max-delay 1m --period none log
	0|time,incident,event,node,score|-e incidents --memory all --sort --interval 2s log
	0|time,fine,well|-e residuals --key note -c y1 notes
	0|time,y1,y2|-e residuals --state state --adapt-columns -c y1,y2 log
	END
}

test_a_column_of_labels_gets_one_notice_and_stays_empty() {
    for labels in "NO SE DK" "3A 4B 2C" "1A 2A 3A 1B" "ON OFF AUTO" "ND CA NV" "$(printf 'NO %.0s' {1..100}) SE SE"; do
        six_sensors 600 zone "$labels" > log
        for view in residuals predictions; do
            ends 0 rfnltiso --strict -e $view log
            has err "shows that these are labels"
            lines err 1
            same "$(tail -n +103 out | cut -d, -f8 | sort -u)" ""
        done
        ends 0 rfnltiso --strict -e edges log
        lacks out zone
    done
    tr , ' ' < log | awk 'NR > 1 { print "a=" $2, "zone=" $8 }' > named
    ends 0 rfnltiso --strict named
    lines err 1
    refuses 1 "'SE' is not a number" --strict -c y1,zone log
}

test_a_switch_stays_one_and_its_stray_word_is_an_error() {
    six_sensors 600 flag "$(printf 'NO %.0s' {1..100}) YES YES" > log
    ends 0 rfnltiso --strict -e residuals log
    [ -n "$(tail -n 1 out | cut -d, -f8)" ]
    for line in 50 500; do
        sed "${line}s/NO/N0/" log > torn
        refuses 1 "torn:$line: column 8 (flag): 'N0' is not a number" --strict torn
        ends 0 rfnltiso -e residuals torn
        [ -n "$(tail -n 1 out | cut -d, -f8)" ]
    done
}
