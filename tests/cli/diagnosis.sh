# These tests check that each subcommand names the common mistakes of wiring and host code, with their remedies.

# host_is_told OPTIONS TEXT BYTES..: check, emulate and run must each print TEXT for a host that sends BYTES.
host_is_told() {
    local options
    read -ra options <<<"$1"
    printf '> %s\n' "${@:3}" >log
    panelcheck check "${options[@]}" log >out || true
    shows out "$2"
    if [[ $1 == *vlcds* ]]; then bytes 53 EE 04 "${@:3}" 50; else bytes "${@:3}"; fi >raw
    panelcheck emulate "${options[@]}" --listen stdio <raw >/dev/null 2>err || true
    shows err "$2"
    { echo 'case mine' && cat log && echo resync; } >mine.vec
    panelcheck run "${options[@]}" --target simulated mine.vec >out || true
    shows out "$2"
}

test_a_count_that_swallows_the_next_frame() {
    host_is_told '-p unicview' 'says 8, but 5 bytes follow, so the next frame is swallowed' \
        '5A A5 08 82 20 00 03 00' '5A A5 05 82 00 10 04 D2'
}

test_the_page_change_of_dgus2() {
    host_is_told '-p unicview' "DGUS II's change to page 10; this panel takes the page in register 03" \
        '5A A5 07 82 00 84 5A 01 00 0A'
}

test_a_crc_on_one_side_only() {
    host_is_told '-p unicview' "this frame's CRC, but with crc=off" '5A A5 07 82 00 10 04 D2 DF 46'
    host_is_told '-p unicview --set crc=requests' 'the sender uses no CRC' '5A A5 05 82 00 10 04 D2'
    exits 3 panelcheck run -p unicview --set ready_ms=300 vp/last \
        --target 'exec:panelcheck emulate -p unicview --set crc=both --listen stdio 2>/dev/null'
    shows err '--set crc=requests or crc=both'
}

test_values_out_of_range() {
    host_is_told '-p unicview' 'takes 55 to 5D, not D5' '5A A5 03 80 EB D5'
    host_is_told '-p vlcds' 'it takes 0x55 or 0x53' '63 01 00 01'
}

test_a_frame_with_no_header_or_too_much_data() {
    host_is_told '-p mise' 'has a tail, but no header AA' '00 CC 33 C3 3C' 'AA 00 CC 33 C3 3C'
    exits 1 panelcheck decode -p mise log
    shows out '> handshake'
    host_is_told '-p mise' 'past the limit of 250 bytes; split it' "AA 54 $(printf '41 %.0s' {1..251}) CC 33 C3 3C"
}

test_the_acknowledgement_of_dgus2() {
    local told='acknowledged as on DGUS II; write_ack=dgus2 accepts that'
    local log=$'> 5A A5 05 82 00 10 04 D2\n< 5A A5 03 82 4F 4B'
    exits 1 panelcheck check --strict --hex "$log"
    shows out "$told"
    exits 0 panelcheck check --strict --set write_ack=dgus2 --hex "$log"
    exits 0 panelcheck run -p unicview --set reply_ms=5000 vp/last \
        --target 'exec:panelcheck emulate -p unicview --set write_ack=dgus2 --listen stdio'
    shows out "$told"
}

# Prints what a UART receives when these bytes are sent on an inverted line. sigrok works that out,
# so the test does not share panelcheck's own arithmetic.
inverted() {
    echo "> $*" | "$ROOT"/tests/mocks/hex-to-format uart-samples inverted >samples
    sigrok-cli -I binary:numchannels=2:samplerate=38400 -i samples -P uart:rx=0:baudrate=9600 -B uart=rx | hex
}

test_an_inverted_line() {
    local told='on an inverted line: RS-232 is wired to TTL' heard
    exits 1 panelcheck check -p unicview --hex '< A9 CB F9 FB 7F 65 33'
    shows out "is how 5A A5 06 83 .. reads $told"
    bytes "$(inverted 5A A5 04 81 00 01 71)" >reply
    exits 3 panelcheck run -p unicview --set ready_ms=2000 vp/last \
        --target 'exec:head -c 1 >/dev/null; cat reply; cat >/dev/null'
    shows err "$told"
    for row in 'unicview 5A A5 05 82 00 10 04 D2' 'mise AA 00 CC 33 C3 3C' 'unicview-modbus-slave 5A 03 07 00 00 01 88 55'; do
        heard=$(inverted "${row#* }")
        exits 1 panelcheck check -p "${row%% *}" --hex "> $heard"
        shows out "$told"
        exits 1 panelcheck emulate -p "${row%% *}" --listen stdio < <(bytes "$heard")
        shows err "$told"
    done
    exits 1 panelcheck check -p unicview --hex '< 00 80 F8 00 78 FE 80 00'
    shows out 'Check the baud rate'
    lacks out "$told"
}

test_an_echo() {
    local told='TX is looped to RX, or an RS-485 adapter' request
    for row in 'unicview 5A A5 04 83 00 10 01' 'mise AA 52 CC 33 C3 3C' 'ezlcd 83' \
        'unicview-modbus-slave 5A 03 07 00 00 01 88 55'; do
        request=${row#* }
        exits 1 panelcheck check -p "${row%% *}" --hex "> $request"$'\n'"< $request"
        shows out "$told"
        exits 3 panelcheck run -p "${row%% *}" --set ready_ms=1000 --target exec:cat
        shows err "$told"
    done
    exits 1 panelcheck emulate -p unicview --listen stdio -- bash -c 'bytes 5AA5 03 81 0001; head -c 7'
    shows err "$told"
    # A Modbus slave answers a write of one register with the same bytes.
    request='01 06 00 01 00 03 98 0B'
    exits 0 panelcheck check -p unicview-modbus-master --hex "< $request"$'\n'"> $request"
}

test_silence_is_never_a_pass() {
    local told='Check the port, the power, that TX goes to RX, the baud rate'
    exits 1 panelcheck check -p unicview --hex '> 5A A5 03 81 00 01'
    shows out "$told"
    exits 3 panelcheck run -p unicview --set ready_ms=300 --target 'exec:cat >/dev/null'
    shows err "$told"
    exits 1 panelcheck emulate -p unicview --strict -- true
    shows err 'sent nothing'
}
