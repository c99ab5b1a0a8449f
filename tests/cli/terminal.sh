# shellcheck shell=bash
# What happens on a terminal, seen through tmux.

pane() {
    LC_ALL=C.UTF-8 tmux -u -f /dev/null -S "$PWD/socket" "$@"
}

# in_terminal COLUMNS LINES COMMAND: the pane closes when the test's folder has gone.
in_terminal() {
    needs tmux
    rm -f status
    pane kill-server 2> /dev/null || true
    rm -f socket
    echo "$3; echo \$? > status; while [ -e '$PWD/script' ]; do sleep 0.2; done" > script
    pane new-session -d -x "$1" -y "$2" sh script
}

shows() {
    pane capture-pane -p > screen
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
    shows "scrub_bar drives comp_bar"
    shows "Recent changes"
    shows "top 17 nodes shown"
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
    eventually shows "# ?[31m? drives b"
    pane capture-pane -p -e > screen
    lacks screen $'\033'
    in_terminal 80 24 "rfnltiso log"
    eventually shows "█ ?[31mé drives b"
    pane capture-pane -p -e > screen
    has screen $'\033[31m█'
}

test_the_live_view_fits_200_nodes() {
    ring 200 400 > log
    in_terminal 80 24 "rfnltiso -q log"
    eventually has status 0
    eventually shows "top 17 nodes shown"
    shows "200 nodes"
}

test_no_input_on_a_terminal_gives_a_hint() {
    in_terminal 200 24 rfnltiso
    eventually has status 2
    eventually shows "rfnltiso --generate plant | rfnltiso"
}

send_and_look() {
    echo 1,2 >&3
    shows rows/s
}

test_progress_is_shown_on_a_terminal_only() {
    mkfifo in
    in_terminal 80 24 "rfnltiso -L < in > /dev/null"
    exec 3> in
    echo 1.5,2 >&3
    eventually send_and_look
    start_live -L
    echo 1.5,2 >&3
    sleep 1.1
    echo 1,2 >&3
    exec 3>&-
    wait
    lines out 2
    same "$(cat err)" ""
}
