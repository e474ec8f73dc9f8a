# These tests cover injected faults: list faults, and --fault.

emulate=(panelcheck emulate -p unicview --listen stdio)

test_faults_are_listed() {
    exits 0 panelcheck list -p mise faults
    shows out $'radius-0-hangs\tmise\thang\twire\tA circle of radius 0'
    lacks out unicview
    exits 0 panelcheck list faults
    equal "$(cut -f2 out | sort -u)" "$(panelcheck list protocols | cut -f1 | sort)"
}

test_a_fault_changes_what_the_emulator_answers() {
    bytes 5AA5 0582 0010 04D2 5AA5 0483 0010 01 >in
    exits 0 "${emulate[@]}" --fault words-low-byte-first <in
    equal "$(hex <out)" '5A A5 06 83 00 10 01 D2 04'
}

test_the_host_is_blamed_only_for_its_own_mistakes() {
    # The fault moves this write past the end of RAM.
    bytes 5AA5 0484 01 0001 5AA5 0582 6FFF 04D2 5AA5 0483 6FFF 01 >in
    exits 0 "${emulate[@]}" --strict --fault curve-shifts-next-write <in
    equal "$(hex <out)" '5A A5 06 83 6F FF 01 00 00'
    equal "$(cat err)" ''
    # This fault moves a write from past the end of RAM into it.
    bytes 5AA5 0582 7000 04D2 >in
    exits 1 "${emulate[@]}" --fault vp-14-bits <in
    shows err vp/range
}

test_a_run_over_a_pty_fails_a_faulty_emulator() {
    start_emulator --listen pty:port --fault last-vp-refused
    exits 1 panelcheck run -p unicview --target port --json r.json vp/last framing/short-after-long
    holds r.json '[.cases[] | select(.verdict == "fail") | .id] == ["vp/last"] and .summary.pass == 1'
}

test_a_fault_reaches_a_panel_behind_the_i2c_bridge() {
    exits 1 panelcheck run -p vlcds form/success-names-its-control \
        --target 'exec:panelcheck emulate -p vlcds --listen stdio --fault reply-ids-swapped'
    shows out reply/echo
}

test_run_gives_the_fault_to_the_panel_and_not_to_the_judge() {
    local target
    for target in oracle simulated; do
        exits 1 panelcheck run -p unicview --target $target --fault tick-5-ms timer/polling
        shows out timer/counts
        shows out '--fault tick-5-ms'
    done
}

test_usage_errors() {
    exits 2 panelcheck run -p unicview --fault tick-5ms
    shows err "unknown unicview fault 'tick-5ms'"
    shows err tick-5-ms
    exits 2 "${emulate[@]}" --fault radius-0-hangs </dev/null
    shows err 'list faults'
    exits 2 panelcheck run -p unicview --fault tick-5-ms --target 'exec:touch started'
    shows err '--fault needs --target oracle or simulated'
    [[ ! -e started ]]
}
