# shellcheck disable=SC2016
# These tests use the emulator as the test of a host program would.

emulate=(panelcheck emulate -p unicview)

test_stdio_answers_and_ends_with_its_input() {
    bytes 5AA5 0582 0010 04D2 5AA5 0483 0010 01 >in
    exits 0 "${emulate[@]}" --listen stdio <in
    equal "$(hex <out)" '5A A5 06 83 00 10 01 04 D2'
    equal "$(cat err)" ''
}

# objects CODE BYTES MESSAGE [OPTION]..: given BYTES, the emulator prints MESSAGE and exits with CODE.
objects() {
    bytes "$2" >in
    exits "$1" "${emulate[@]}" --listen stdio "${@:4}" <in
    shows err "$3"
}

test_mistakes_are_named() {
    objects 1 '5AA5 0380 EB D5' 'register EB (CLEAR_TREND_CURVE) takes 55 to 5D, not D5'
    objects 1 '5AA5 0380 00 01' 'register 00 (VERSION_INFO) is read-only'
    objects 1 '5AA5 0882 2000 0300' 'the byte count says 8, but 5 bytes follow'
    objects 1 '5AA5 0882 2000 0300 5AA5 0381 0001' 'counted too many bytes and swallowed the header'
    objects 1 '5AA5 0683 0010 01 E5A0' 'it ends in a CRC, but crc=off'
    objects 1 '5AA5 0483 0010 01' 'perhaps the sender uses no CRC' --set crc=requests
    objects 1 '5AA5 0683 0010 01 A0E5' 'its two bytes are swapped' --set crc=requests
    objects 1 '5AA5 0380 0101 5AA5 0380 0102' 'wait one operation cycle (200 ms)' --set cycle_ms=200
    objects 0 '5AA5 0480 EE5AA5 5AA5 0582 0010 04D2' 'the panel is restarting'
    objects 0 '5AA5 0380 27 00' 'register 27 has no function'
    objects 1 '5AA5 0380 27 00' 'register 27 has no function' --strict
}

test_a_host_program_gives_one_exit_code() {
    local talk='exec 3<>"$PANELCHECK_PORT"; bytes 5AA5 0381 0001 >&3; head -c 7 <&3 | hex'
    exits 0 "${emulate[@]}" -- bash -c "$talk"
    equal "$(cat out)" '5A A5 04 81 00 01 71'
    exits 1 "${emulate[@]}" -- bash -c "$talk; exit 7"
    shows err 'the host program exited with status 7'
    exits 1 "${emulate[@]}" --listen pty:panel --junit r.xml --json r.json -- \
        bash -c 'bytes 5AA5 0380 01 40 >"$PANELCHECK_PORT"'
    shows r.xml '<failure message="fail: misuse: register 01'
    holds r.json '.cases[0].findings[0] | .rule == "register/value" and .side == "host"'
    [[ ! -L panel ]]
    exits 0 "${emulate[@]}" --json - -- bash -c "$talk"
    holds out '.summary.pass == 1'
    exits 2 "${emulate[@]}" -- ./no-such-program
    exits 1 "${emulate[@]}" --strict -- true
    shows err 'sent nothing'
}

test_a_host_program_on_tcp_and_stdio() {
    exits 0 "${emulate[@]}" --listen tcp:0 -- \
        sh -c 'panelcheck run -p unicview --target "$PANELCHECK_PORT" vp/last "flash/load-*"'
    exits 0 "${emulate[@]}" --listen stdio -- bash -c 'bytes 5AA5 0381 0001; head -c 7 | hex >reply'
    equal "$(cat reply)" '5A A5 04 81 00 01 71'
}

test_a_host_that_keeps_the_waits_is_not_accused() {
    exits 0 "${emulate[@]}" -- bash -c 'exec >"$PANELCHECK_PORT"
        for level in 01 02 03; do bytes 5AA5 0380 01 $level; sleep 0.2; done'
}

test_a_host_that_never_reads_does_not_stall_it() {
    exits 0 "${emulate[@]}" -- bash -c 'frame=$(bytes 5AA5 0483 0101 7D)
        for _ in $(seq 2000); do printf %s "$frame"; done >"$PANELCHECK_PORT"'
}

test_state_outlasts_a_connection() {
    start_emulator --listen tcp:0
    printf '%s\n' 'case write' '> write_vp vp=1 words=5' 'case read' '> read_vp vp=1 count=1' \
        '< vp_data vp=1 words=5' >t.vec
    exits 0 panelcheck run -p unicview --target "$PORT" t.vec write
    exits 0 panelcheck run -p unicview --target "$PORT" t.vec read
    kill -INT "$EMULATOR"
    waits_for 0 "$EMULATOR"
}

test_a_file_is_never_replaced_by_the_link() {
    echo precious >panel
    exits 3 "${emulate[@]}" --listen pty:panel
    equal "$(cat panel)" precious
}
