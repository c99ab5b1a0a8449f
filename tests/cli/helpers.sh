# shellcheck shell=bash

# Skips the test without these programs; with REQUIRE_TOOLS set, as in CI, it fails instead.
needs() {
    local tool
    for tool; do
        if ! command -v "$tool" > /dev/null; then
            echo "$tool is not installed"
            [ -n "${REQUIRE_TOOLS-}" ] || exit 77
            exit 1
        fi
    done
}

same() {
    [ "$1" = "$2" ] || { printf 'got:      %s\nexpected: %s\n' "$1" "$2" >&2 && return 1; }
}

has() {
    grep -qF -- "$2" "$1" || { echo "no '$2' in $1: $(head -c 600 "$1")" >&2 && return 1; }
}

lacks() {
    if grep -qF -- "$2" "$1"; then
        echo "'$2' is in $1" >&2
        return 1
    fi
}

lines() {
    same "$(($(wc -l < "$1")))" "$2"
}

# ends STATUS COMMAND...: runs it with its output in the files out and err.
ends() {
    local status=0
    "${@:2}" > out 2> err || status=$?
    same "$status" "$1" || { cat err >&2 && return 1; }
}

# refuses STATUS TEXT ARGUMENT...
refuses() {
    ends "$1" rfnltiso "${@:3}"
    has err "$2"
}

# Waits for a command to succeed. The limit is only against a hang.
eventually() {
    local try
    for ((try = 0; try < 3000; try++)); do
        "$@" > /dev/null 2>&1 && return 0
        sleep 0.02
    done
    "$@"
}

# Numbers in two CSV files agree within a tolerance, and all else exactly.
close_to() {
    awk -F, -v tolerance="$3" 'NR == FNR { want[FNR] = $0; count = FNR; next }
        { if (split(want[FNR], cell) != NF) bad = 1
          for (i = 1; i <= NF; i++)
              if ($i != cell[i] && ($i !~ /^[-0-9.e]+$/ || ($i - cell[i])^2 > tolerance^2)) bad = 1 }
        END { exit bad || FNR != count }' "$1" "$2"
}

plant() {
    rfnltiso --generate plant --rows "$1"
}

ring() {
    rfnltiso --generate lorenz96 --nodes "$1" --rows "$2"
}

# Two columns with the names given as CSV cells, of which the first drives the second.
named_pair() {
    echo "$1,$2"
    awk 'BEGIN { srand(1); for (i = 0; i < 900; i++) { y = x + rand() / 2; x = rand(); print x "," y } }'
}

# Starts rfnltiso on the FIFO in, which descriptor 3 writes. Sets pid. The FIFO is opened last, so
# out and err are new and empty once this returns.
start_live() {
    rm -f in out err
    mkfifo in
    rfnltiso "$@" > out 2> err < in 3>&- &
    # shellcheck disable=SC2034
    pid=$!
    exec 3> in
}

# shellcheck disable=SC2034
METHODS=("" "--paper -z" "-m tirso" "-m nl-tiso --window 40" "-m nl-tiso --paper -z --window 0")
