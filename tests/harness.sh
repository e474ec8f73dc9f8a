#!/usr/bin/env bash
# Runs one test_* function of a script in an empty folder: harness.sh BUILD-DIR SCRIPT NAME
set -euo pipefail

ROOT=$(cd "$(dirname "$0")/.." && pwd)
export ROOT PATH="$1:$1/tests:$1/examples/unicview-port:$PATH"
# A sanitizer's report must not pass for "findings".
export ASAN_OPTIONS=exitcode=97 UBSAN_OPTIONS=exitcode=97
script=$(realpath "$2")
folder=$(mktemp -d)
cd "$folder"

finish() {
    local status=$? job
    "${AT_EXIT[@]:-true}" || true
    for job in $(jobs -p); do kill "$job" 2>/dev/null || true; done
    if ((status != 0)); then tail -n 60 out err ./*.log 2>/dev/null || true; fi
    rm -rf "$folder"
}
trap finish EXIT
trap 'echo "failed at line $LINENO: $BASH_COMMAND"' ERR
set -E

fail() {
    echo "$*"
    return 1
}

# exits CODE COMMAND..: leaves the command's output in the files out and err.
exits() {
    local wanted=$1 status=0
    shift
    "$@" >out 2>err || status=$?
    ((status == wanted)) || fail "exit $status, not $wanted: $*"
}

shows() { grep -qF -- "$2" "$1" || fail "$1 lacks: $2"; }
lacks() { ! grep -qF -- "$2" "$1" || fail "$1 has: $2"; }
equal() { [[ $1 == "$2" ]] || fail "got '$1', not '$2'"; }
holds() { jq -e "$2" "$1" >/dev/null || fail "$1 breaks: $2"; }

# eventually COMMAND..: polls for up to a minute.
eventually() {
    for _ in $(seq 1200); do
        if "$@" 2>/dev/null; then return; fi
        sleep 0.05
    done
    fail "never true: $*"
}

bytes() { printf '%b' "$(tr -d ' ' <<<"$*" | sed 's/../\\x&/g')"; }
hex() { od -An -v -tx1 | tr -d '\n' | tr a-f A-F | sed 's/^ //'; }
export -f bytes hex

# Starts an emulator of PROTOCOL, or else of UnicView, and sets EMULATOR to its process and PORT to its address.
start_emulator() {
    : >emulator.log
    panelcheck emulate -p "${PROTOCOL:-unicview}" "$@" 2>emulator.log &
    export EMULATOR=$!
    eventually grep -q 'is listening on' emulator.log
    PORT=$(sed -n 's/.*is listening on //p' emulator.log)
    export PORT
}

# waits_for CODE PROCESS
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

verdicts() { jq -r '[.cases[].verdict] | join(" ")' "$1"; }

# shellcheck source=/dev/null
source "$script"
"test_$3"
