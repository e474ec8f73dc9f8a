#!/usr/bin/env bash
# This script runs one test_* function of a script in tests/cli, in an empty temporary folder:
#   harness.sh BUILD-DIR SCRIPT NAME
# A test ends at its first command that fails. tests/cli/harness.sh shows that each helper can fail.
set -euo pipefail

ROOT=$(cd "$(dirname "$0")/.." && pwd)
export ROOT PATH="$1:$1/tests:$1/examples/unicview-port:$PATH"
# By default a sanitizer exits with 1, which a test would mistake for "there are findings".
export ASAN_OPTIONS=exitcode=97 UBSAN_OPTIONS=exitcode=97
script=$(realpath "$2")
folder=$(mktemp -d)
cd "$folder"

# A test may put a command of its own for cleaning up in the array AT_EXIT.
finish() {
    local status=$? job
    "${AT_EXIT[@]:-true}" || true
    for job in $(jobs -p); do kill "$job" 2>/dev/null || true; done
    if ((status != 0)); then tail -n 60 out err ./*.log 2>/dev/null || true; fi
    rm -rf "$folder"
}
trap finish EXIT
# Bash ignores the status of a $(..) in an argument. So this message goes to standard output, where
# it spoils the result, and it has the process id, so that two failures never compare equal.
trap 'echo "process $BASHPID failed at line $LINENO: $BASH_COMMAND"' ERR
set -E

fail() {
    echo "$*" >&2
    return 1
}

# exits CODE COMMAND..: checks the command's exit code, and leaves its output in the files out and err.
# A --json file from an earlier command must be replaced, or the test would go on to check the old one.
exits() {
    local wanted=$1 status=0 word previous='' earlier=''
    [[ $wanted =~ ^[0-9]+$ && $# -ge 2 ]] || fail "usage: exits CODE COMMAND.." || return
    shift
    for word; do
        if [[ $previous == --json && -f $word ]] && ((wanted != 2 && wanted < 128)); then
            earlier=$word
            touch -d @0 -- "$earlier"
        fi
        previous=$word
    done
    "$@" >out 2>err || status=$?
    ((status == wanted)) || fail "exit $status, not $wanted: $*" || return
    [[ -z $earlier ]] || (($(stat -c %Y -- "$earlier") > 0)) || fail "$earlier was not written: $*"
}

# search FILE TEXT: returns 0 if the file has the text, 1 if it has not, and 2 if that cannot be told.
# To grep, an empty text is in every line, and a text of several lines is a list of alternatives.
search() {
    if (($# != 2)) || [[ -z $2 || $2 == *$'\n'* ]]; then
        echo "give one file and one line of text, not: $*" >&2
        return 2
    fi
    grep -qF -- "$2" "$1"
}

# shows FILE TEXT
shows() { search "$@" || fail "$1 lacks: $2"; }

# lacks FILE TEXT: the file must exist.
lacks() {
    local status=0
    search "$@" || status=$?
    ((status != 0)) || fail "$1 has: $2" || return
    ((status == 1)) || fail "$1 could not be searched for: $2"
}

# equal ACTUAL EXPECTED
equal() {
    (($# == 2)) || fail "equal takes two values, not: $*" || return
    [[ $1 == "$2" ]] || fail "got '$1', not '$2'"
}

# holds FILE FILTER: the jq filter must give at least one result, and each result must be true.
# jq -e would pass an empty file, look only at the last result, and accept 0, "" and [].
holds() {
    local results
    (($# == 2)) || fail "holds takes a file and a filter, not: $*" || return
    results=$(jq -n "[inputs | ($2)] | length > 0 and all(. == true)" "$1") || results=error
    [[ $results == true ]] || fail "$1 breaks: $2"
}

# verdicts FILE: prints the verdict of each case of a JSON result, as in "pass fail skip".
verdicts() { jq -nr '[input.cases[].verdict] | join(" ")' "$1"; }

# gives CODE VERDICTS COMMAND..: like exits, but adds "--json result.json" and checks the verdicts.
gives() {
    rm -f result.json
    exits "$1" "${@:3}" --json result.json || return
    equal "$(verdicts result.json)" "$2"
}

# eventually COMMAND..: repeats the command until it succeeds, for up to a minute.
eventually() {
    (($# > 0)) || fail "usage: eventually COMMAND.." || return
    for _ in $(seq 1200); do
        if "$@" 2>/dev/null; then return; fi
        sleep 0.05
    done
    fail "never true: $*"
}

# bytes HEX..: writes these bytes. Spaces are ignored.
bytes() {
    local digits="$*"
    digits=${digits// /}
    [[ $digits != *[^0-9A-Fa-f]* ]] && ((${#digits} % 2 == 0)) || fail "not pairs of hex digits: $*" || return
    # shellcheck disable=SC2001 # Bash can do this itself only from 5.2 on.
    printf '%b' "$(sed 's/../\\x&/g' <<<"$digits")"
}

# hex: prints standard input as in "5A A5".
hex() { od -An -v -tx1 | tr -d '\n' | tr a-f A-F | sed 's/^ //'; }
export -f fail bytes hex

# start_emulator OPTION..: starts an emulator of $PROTOCOL (by default UnicView), which writes to
# emulator.log. Sets EMULATOR to its process id, and PORT to the address that it listens on.
start_emulator() {
    : >emulator.log
    panelcheck emulate -p "${PROTOCOL:-unicview}" "$@" 2>emulator.log &
    export EMULATOR=$!
    eventually grep -q 'is listening on' emulator.log || return
    PORT=$(sed -n 's/.*is listening on //p' emulator.log)
    export PORT
}

# waits_for CODE PROCESS: waits for a background process, and checks its exit code.
waits_for() {
    local status=0
    wait "$2" || status=$?
    equal "$status" "$1"
}

# Writes three.vec, whose middle case reads the VP at which flawed-panel dies or hangs.
write_three_cases() {
    local vp
    echo 'protocol unicview' >three.vec
    for vp in 0x0010 0x0666 0x0020; do
        printf '%s\n' "case at-$vp" "> write_vp vp=$vp words=7" "> read_vp vp=$vp count=1" \
            "< vp_data vp=$vp words=7"
    done >>three.vec
}

# shellcheck source=/dev/null
source "$script"
"test_$3"
