# shellcheck shell=bash
# What happens on a terminal, seen through tmux. It may have read half of a picture at any moment,
# so each thing that is to show is waited for.

pane() {
    LC_ALL=C.UTF-8 tmux -u -f /dev/null -S "$PWD/socket" "$@"
}

# in_terminal COLUMNS LINES COMMAND: once in a test. The pane closes when the test's folder has gone.
in_terminal() {
    needs tmux
    echo "$3; echo \$? > status; while [ -e '$PWD/script' ]; do sleep 0.2; done" > script
    pane new-session -d -x "$1" -y "$2" sh script
}

# shows TEXT [-e]: -e keeps the colours.
shows() {
    pane capture-pane -p "${@:2}" > screen
    has screen "$1"
}

on_alternate_screen() {
    same "$(pane display-message -p '#{alternate_on}#{cursor_flag}')" "$1"
}

test_the_live_view_follows_the_window_and_restores_the_terminal() {
    mkfifo in
    in_terminal 80 24 "trap true INT; rfnltiso < in"
    exec 3> in
    gzip -dc "$ROOT/data/plant.csv.gz" >&3
    eventually shows "row 4000"
    eventually shows "scrub_bar drives comp_bar"
    eventually shows "Recent changes"
    eventually shows "top 17 nodes shown"
    on_alternate_screen 10
    pane resize-window -x 200 -y 50
    eventually shows "x export_bar"
    pane send-keys C-c
    eventually has status 130
    eventually on_alternate_screen 01
    eventually shows "scrub_bar drives comp_bar"
}

test_the_live_view_honours_no_color_and_the_locale() {
    named_pair $'\033[31mé' b > log
    in_terminal 80 24 "LC_ALL=C NO_COLOR=1 rfnltiso log"
    eventually has status 0
    eventually shows "# ?[31m? drives b" -e
    lacks screen $'\033'
}

test_the_live_view_has_colours_and_blocks_in_utf8() {
    named_pair $'\033[31mé' b > log
    in_terminal 80 24 "rfnltiso log"
    eventually shows "█ ?[31mé drives b"
    eventually shows $'\033[31m█' -e
}

test_the_live_view_fits_200_nodes() {
    ring 200 400 > log
    in_terminal 80 24 "rfnltiso -q log"
    eventually has status 0
    eventually shows "top 17 nodes shown"
    eventually shows "200 nodes"
}

test_no_input_on_a_terminal_gives_a_hint() {
    in_terminal 200 24 rfnltiso
    eventually has status 2
    eventually shows "rfnltiso --generate plant | rfnltiso"
}

send_and_look() {
    echo 1,2 >&4
    shows rows/s
}

# The run without a terminal starts first, so its line would be due once the other's has appeared.
test_progress_is_shown_on_a_terminal_only() {
    start_live -e residuals
    echo 1.5,2 >&3
    eventually lines out 2
    mkfifo second
    in_terminal 80 24 "rfnltiso -L < second > /dev/null" 3>&-
    exec 4> second
    echo 1.5,2 >&4
    eventually send_and_look
    echo 1,2 >&3
    eventually lines out 3
    exec 3>&-
    wait
    same "$(cat err)" ""
}
