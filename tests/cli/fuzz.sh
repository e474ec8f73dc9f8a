# These tests run the subcommand fuzz against real processes and links.

# Under load a sound panel may be slow, which must not look like a finding.
FUZZ=(panelcheck fuzz --out found --seed 1 --set reply_ms=5000)

# Removes which sequence found the bug, and with which data, as both change with the built-in cases.
gist() {
    sed -E '/write_vp|read_vp|\^\^|^[0-9.]+ s:/d; s/-1-[0-9]+/-N/g; s/(VP |actual).*//' "$@"
}

test_the_planted_bug_is_found_as_the_docs_show() {
    local command
    ln -s "$(dirname "$(command -v panelcheck)")" build
    sed -n '/^\$ build\/panelcheck fuzz/,/^```/p' "$ROOT/docs/fuzzing.md" | sed '$d' >shown
    command=$(sed -n '1s/^\$ //p' shown)
    exits 1 sh -c "$command"
    diff <(gist shown | sed 1d) <(gist out)
    exits 1 panelcheck run found/*.vec --target exec:unicview-port-buggy
    exits 0 panelcheck run found/*.vec --target exec:unicview-port --json r.json
    equal "$(verdicts r.json)" pass
}

test_an_edited_finding_outlives_the_same_run() {
    local again=("${FUZZ[@]}" -p unicview --target simulated --fault low-byte-signed --runs 1000 --findings 1) file
    exits 1 "${again[@]}"
    file=$(echo found/*)
    exits 1 "${again[@]}"
    equal "$(echo found/*)" "$file"
    echo '# my note' >>"$file"
    exits 1 "${again[@]}"
    shows "$file.~1~" 'my note'
    lacks "$file" 'my note'
}

test_the_sound_port_raises_nothing() {
    exits 0 "${FUZZ[@]}" -p unicview --target exec:unicview-port --runs 3000 --json r.json
    equal "$(verdicts r.json)" pass
    equal "$(ls found)" ''
}

test_every_protocol_is_fuzzed_over_a_link() {
    local protocol project
    for protocol in $(panelcheck list | cut -f 1); do
        project=()
        if [[ $protocol == *master ]]; then project=(--project "$ROOT/corpus/$protocol/project"); fi
        gives 0 pass "${FUZZ[@]}" -p "$protocol" "${project[@]}" --runs 10 --no-capture \
            --target "exec:panelcheck emulate -p $protocol ${project[*]} --listen stdio 2>/dev/null"
        holds result.json '[.cases[].findings[]] == []'
        shows out ' 0 findings'
    done
}

test_a_slave_gets_its_gaps_on_a_fast_link_too() {
    local slave=(-p unicview-modbus-slave --strict --set reply_ms=1000 --runs 150
        --target 'exec:altered-panel unicview-modbus-slave keeps-gap read_vp 2>>losses')
    exits 0 "${FUZZ[@]}" "${slave[@]}" --baud 115200
    lacks losses 'lost in the gap'
    exits 0 "${FUZZ[@]}" "${slave[@]}"
    lacks losses 'lost in the gap'
    equal "$(ls found)" ''
}

test_a_slave_fault_is_found_on_a_fast_link() {
    local emulator="panelcheck emulate -p unicview-modbus-slave --listen stdio"
    exits 1 "${FUZZ[@]}" -p unicview-modbus-slave --findings 1 --target "exec:$emulator --fault words-low-byte-first 2>/dev/null"
    exits 0 panelcheck run found/*.vec --target "exec:$emulator 2>/dev/null"
}

test_no_read_outlasts_the_run() {
    exits 0 "${FUZZ[@]}" -p ezlcd --no-capture --runs 5000 --pcap t.pcap \
        --target 'exec:panelcheck emulate -p ezlcd --listen stdio 2>/dev/null'
    panelcheck decode -p ezlcd t.pcap | sed -nE 's/^> sd_(raw|file)_read .*count=([0-9]+).*/\2/p' | sort -n >counts
    (($(tail -n 1 counts) <= 1500000))
}

test_a_fault_in_the_fence_or_the_capture_gives_a_vector_that_fails() {
    local fault panel
    for fault in mise/handshake-twice ezlcd/numbers-high-byte-first; do
        panel=(-p "${fault%/*}" --target simulated --fault "${fault#*/}" --strict)
        rm -rf found
        exits 1 "${FUZZ[@]}" "${panel[@]}" --findings 1
        lacks found/*.vec 'has not been repeated'
        exits 1 panelcheck run "${panel[@]}" found/*.vec
    done
}

test_a_seed_repeats_the_bytes() {
    local seed name=0
    for seed in 7 7 8; do
        name=$((name + 1))
        exits 0 "${FUZZ[@]}" -p unicview --seed $seed --runs 300 --target "exec:tee sent$name | unicview-port"
        # How often a panel is polled depends on how fast it is.
        panelcheck decode -p unicview --from host --raw sent$name | grep '^> write_vp' >writes$name || true
    done
    test -s writes1
    cmp writes1 writes2
    exits 1 cmp -s writes1 writes3
}

test_a_crash_is_shrunk_and_the_process_started_again() {
    exits 1 "${FUZZ[@]}" -p ezlcd --runs 400 --no-capture --target 'exec:altered-panel ezlcd dies get_serial'
    equal "$(grep -h '^  >' found/link-lost-*.vec)" '  > get_serial'
}

test_a_hang_runs_the_reset_command_or_ends_the_run() {
    local hasty=(panelcheck fuzz -p unicview --seed 1 --findings 1 --set reply_ms=100)
    panelcheck emulate -p unicview --fault noise-deafens --listen pty:panel 2>/dev/null &
    until [[ -e panel ]]; do sleep 0.05; done
    exits 3 "${hasty[@]}" --target panel --baud 9600 --out stopped
    shows err '--reset-command would let the run go on'
    grep -q 'has not been repeated' stopped/link-lost-*.vec
    # After a write_curve, this panel ignores everything until it gets SIGUSR1.
    # shellcheck disable=SC2016
    exits 1 "${hasty[@]}" --target 'exec:echo $$ >pid; exec flawed-panel curves-hang' \
        --out found --reset-command 'echo >>resets; kill -USR1 $(cat pid)'
    equal "$(grep -hc '^  >' found/link-lost-*.vec | sort | head -n 1)" 1
    test -s resets
}

test_a_finding_survives_a_kill() {
    # The reset command is the first thing to run after a finding.
    # shellcheck disable=SC2016
    exits 137 "${FUZZ[@]}" -p unicview --target exec:unicview-port-buggy --reset-command 'kill -KILL $PPID'
    exits 1 panelcheck run found/*.vec --target exec:unicview-port-buggy
}

test_an_interrupt_leaves_whole_reports() {
    "${FUZZ[@]}" -p unicview --seconds 200 --json r.json >out &
    until grep -q fuzzing out; do sleep 0.05; done
    kill -TERM $!
    exits 130 wait $!
    holds r.json '.cases | length == 1'
}

test_bad_usage_is_refused() {
    exits 2 panelcheck fuzz -p unicview
    shows err 'give --out DIR'
    touch plain
    exits 2 panelcheck fuzz -p unicview --out plain
    shows err 'plain: Not a directory'
    exits 2 panelcheck fuzz -p unicview --out found --runs 0
    shows err '--runs takes a whole number'
    exits 2 panelcheck fuzz -p unicview-modbus-master --out found --target exec:true
    shows err 'needs --project or --have test-project'
    exits 3 panelcheck fuzz -p unicview --out found --target exec:true --json r.json
    equal "$(verdicts r.json)" skip
}
