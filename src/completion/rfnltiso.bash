# shellcheck shell=bash
# Completion for bash. The options come from --help, so they are always those of the program.

_rfnltiso() {
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} words=
    [[ $previous != = ]] || previous=${COMP_WORDS[COMP_CWORD - 2]}
    [[ $current != = ]] || current=
    case $previous in
    -e | --emit) words="norms residuals predictions anomaly incidents causes graph responses edges links matrix changes curves score" ;;
    -f | --format) words="csv tsv jsonl dot html" ;;
    -m | --method) words="rf-nltiso nl-tiso tirso" ;;
    --generate) words="switching drifting lorenz96 plant heating smooth" ;;
    --simd) words="avx512 avx2 portable scalar" ;;
    *) [[ $current != -* ]] || words=$("${COMP_WORDS[0]}" --help | grep -Eo -- '--[a-z-]+' | sort -u) ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _rfnltiso rfnltiso
