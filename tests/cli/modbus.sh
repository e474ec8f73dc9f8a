# These tests check UnicView's two Modbus firmwares against mbpoll, libmodbus and each other.

SLAVE=unicview-modbus-slave
MASTER=unicview-modbus-master
PROJECT=$ROOT/corpus/$MASTER/project
patient=(--set reply_ms=5000)

poll() { mbpoll -m rtu -b 115200 -P none -0 -1 -o 10 "$@"; }

# image WORDS: makes the project folder, whose RAM holds this hex from VP 5000 on.
image() {
    mkdir -p project
    { head -c $((2 * 0x5000)) /dev/zero && bytes "$*"; } >project/22_ram.BIN
}

GENERAL='5AA5 0000 0480 0000 0000 0140 0000 0000'

test_mbpoll_reads_and_writes_the_slave() {
    PROTOCOL=$SLAVE start_emulator --listen pty:panel
    exits 0 poll -a 90 -r 16 ./panel 1234 5678 65535
    exits 0 poll -a 90 -r 15 -c 5 -t 4:hex ./panel
    equal "$(grep -o '0x[0-9A-F]*$' out | xargs)" '0x0000 0x04D2 0x162E 0xFFFF 0x0000'
    exits 0 poll -a 90 -r 0 -t 3:hex ./panel
    shows out 0x713F
    exits 1 poll -a 90 -r 28671 -c 2 ./panel
    shows err 'Illegal data address'
    exits 1 poll -a 90 -r 16 ./panel 7
    shows err 'Illegal function'
    exits 1 poll -a 1 -r 16 -o 0.2 ./panel
    shows err 'timed out'
    kill "$EMULATOR"
    waits_for 1 "$EMULATOR"
    shows emulator.log 'write one VP with function 10'
    shows emulator.log 'this is for slave 01 (1), and the panel is 5A (90)'
    shows emulator.log '3 findings'
}

test_the_master_polls_a_libmodbus_slave() {
    image "$GENERAL" \
        5A07 0304 270F 0000 0000 0100 000A 0000 5A07 0402 270F 0000 0000 0102 0014 0000 \
        5A07 1006 270F 0000 0000 0100 0064 0000 5A07 0602 270F 0000 0000 0101 006B 0000 \
        5A07 0101 270F 0000 0000 0110 0000 0000 5A07 0201 270F 0000 0000 0111 0001 0000 \
        5A07 0F07 270F 0000 0000 0110 0064 0000 5A07 0F04 270F 0000 0000 0111 006C 0000 \
        5A07 0502 270F 0000 0000 0100 0073 0000 5A07 1101 270F 0000 0000 0120 0000 0000
    exits 0 panelcheck emulate -p $MASTER --project project --strict -- modbus-slave 7 20
    equal "$(<out)" '1010 1011 1020 0 0 0 0 1011 0101010010100001'
}

test_the_slave_suite_passes_live() {
    local line=(--set id=11 --framing 8E1)
    PROTOCOL=$SLAVE start_emulator --listen pty:panel --set scramble=5 "${line[@]}"
    exits 0 panelcheck run -p $SLAVE --target panel --strict --json r.json "${line[@]}" "${patient[@]}"
    holds r.json '[.cases[] | select(.verdict == "pass" and .evidence == "documented")] | length >= 40'
}

test_the_master_suite_passes_live() {
    PROTOCOL=$MASTER start_emulator --listen pty:panel --project "$PROJECT" --set poll_ms=2
    exits 0 panelcheck run -p $MASTER --target panel --have test-project --strict --json r.json
    holds r.json '[.cases[] | select(.verdict == "pass" and .evidence == "documented")] | length >= 15'
}

test_the_test_image_is_what_its_script_prints() {
    "$ROOT/corpus/$MASTER/make-project" | cmp - "$PROJECT/22_test.bin"
}

test_a_master_is_judged_against_the_project() {
    local panel="exec:panelcheck emulate -p $MASTER --listen stdio --project actual 2>/dev/null"
    local first='5A01 0304 07D0 0000 0000 0100 0010 0000'
    printf '%s\n' "protocol $MASTER" 'case all' round 'wait 600ms' >all.vec
    image "$GENERAL $first 5A02 0602 07D0 0000 0000 0101 0020 0000"
    mv project actual
    gives 0 pass panelcheck run all.vec --target "$panel" --project actual --strict
    exits 0 panelcheck run all.vec --target "$panel" --strict
    shows out 'unverified all  (no request is known to be sent all the time; give --project)'
    image "$GENERAL $first 5A02 0602 07D0 0000 0000 0101 0021 0000"
    exits 1 panelcheck run all.vec --target "$panel" --project project --set reply_ms=50
    shows out 'the function at VP 5010 (code 06, for slave 02) was not sent'
    shows out 'no enabled function sends this; the nearest, at VP 5010, has code 06, address 0021'
}

test_a_silent_or_garbled_master_ends_the_run() {
    exits 3 panelcheck run -p $MASTER --set ready_ms=100 --target 'exec:cat >/dev/null'
    shows err 'no panel was heard: no request came'
    exits 3 panelcheck run -p $MASTER --set ready_ms=1500 \
        --target "exec:printf '\001\003\000\020\000\002\316\305'; cat >/dev/null"
    shows err 'what came is no request (the CRC should be C5 CE; its two bytes are swapped)'
}

test_a_master_that_hangs_passes_no_silence() {
    printf '%s\n' "protocol $MASTER" 'case never' 'never read_status' 'case silence' silence >quiet.vec
    exits 0 panelcheck run quiet.vec --set ready_ms=2000 --json r.json \
        --target "exec:printf '\001\003\000\020\000\002\305\316'; cat >/dev/null"
    equal "$(verdicts r.json)" 'unverified unverified'
}

test_a_bad_image_is_refused() {
    local emulate=(panelcheck emulate -p "$MASTER" --listen stdio)
    exits 2 "${emulate[@]}"
    shows err 'needs --project'
    mkdir project
        : >project/220.bin
    echo R1=07 >project/CONFIG.txt

    exits 2 "${emulate[@]}" --project project
    shows err 'project: there is no RAM image'
    head -c 100 /dev/zero >project/22.bin
    exits 2 "${emulate[@]}" --project project
    shows err 'project/22.bin: the image ends at VP 0032'
    image "$GENERAL 5A01 0303 0064 0000 0000 0100 0010 0000"
    exits 2 "${emulate[@]}" --project project
    shows err 'library 22 is already'
    rm project/22.bin
    exits 1 "${emulate[@]}" --project project </dev/null
    shows err 'the function at VP 5008: its data length does not suit its code'
}

test_a_slave_is_told_of_a_wrong_answer() {
    image "$GENERAL 5A01 0304 270F 0000 0000 0100 0010 0000"
    exits 1 panelcheck emulate -p $MASTER --project project --listen stdio -- \
        bash -c 'head -c 8 >/dev/null; bytes 01 03 02 0001 7984'
    shows err 'the answer to read_holding has 2 bytes of data, and 4 were asked for'
    exits 1 panelcheck emulate -p $MASTER --project project --strict -- true
    shows err 'sent nothing'
}

# Prints, as hex, the emulated slave's replies to standard input.
slave_says() { panelcheck emulate -p $SLAVE --listen stdio 2>err | hex || true; }

test_frames_need_no_timing_unless_it_is_asked_for() {
    local read='5A 03 00 00 00 02 C9 20' reply='5A 03 04 00 00 00 00 10 F6'
    equal "$(bytes "$read $read" | slave_says)" "$reply $reply"
    equal "$(bytes "00 5A 5A 03 00 $read 5A 10 00 00 00 40 80 $read" | slave_says)" "$reply $reply"
    equal "$({ bytes 5A 03 00 && sleep 0.5 && bytes 00 00 02 C9 20; } | slave_says)" "$reply"
    PROTOCOL=$SLAVE start_emulator --listen pty:panel --set gap_ms=20
    bytes 5A 03 00 >panel
    eventually grep -q 'the frame stops after 3 bytes' emulator.log
}

test_a_shared_bus_is_no_mistake() {
    local others='01 03 00 10 00 02 C5 CE 01 03 04 12 34 56 78 81 07 01 10 00 01 00 01 50 09'
    bytes "$others 5A 03 00 00 00 02 C9 20" >sent
    exits 0 panelcheck emulate -p $SLAVE --listen stdio --set bus=shared --strict <sent
    equal "$(hex <out)" '5A 03 04 00 00 00 00 10 F6'
}

test_a_saved_id_and_framing_are_followed_on_a_serial_port() {
    printf '%s\n' "protocol $SLAVE" 'case move' '> write_reg reg=0x13 values=7' '< reg_written reg=0x13' \
        '> write_reg reg=0x1A values=3' '< reg_written reg=0x1A' '> write_reg reg=0x1D values=0x5A' \
        '> read_vp vp=0 count=1' '< 07 03 02 ?? ?? ?? ??' >move.vec
    PROTOCOL=$SLAVE start_emulator --listen pty:panel
    exits 0 panelcheck run move.vec --target panel "${patient[@]}"
    shows out 'hazardous: line 7 saves the configuration'
    gives 0 pass panelcheck run move.vec --target panel --allow hazardous --strict "${patient[@]}"
    stty -F panel -a | grep -q ' cstopb'
}

test_decode_tells_the_sides_apart() {
    exits 0 panelcheck decode -p $MASTER --hex '01 06 00 01 00 03 98 0B 01 06 00 01 00 03 98 0B 01 83 02 C0 F1'
    equal "$(cut -d ' ' -f 1-3 out | xargs)" \
        '< write_register id=0x01 > register_written id=0x01 > exception id=0x01'
}

# port PROTOCOL LINES [OPTION].. sets PORT_OPTIONS to run against an emulator in virtual time that
# lacks these lines of the control channel.
port() {
    PORT_OPTIONS=(-p "$1" --control fd --allow hazardous --target
        "exec:$ROOT/tests/mocks/without-lines $2 panelcheck emulate -p $1 ${*:3} --listen stdio --control fd 2>/dev/null")
}

test_a_master_without_set_decides_every_documented_case() {
    port $MASTER set,assets --set start_picture=5
    exits 0 panelcheck run "${PORT_OPTIONS[@]}" --strict --json r.json
    holds r.json '[.cases[] | select(.evidence == "documented")] | length >= 77 and all(.verdict == "pass")'
}

test_only_the_first_set_lines_go_into_a_masters_project() {
    local table=('set vp[0x5000]=0x5AA5,0,0x0480,0,0,0x0140' 'set vp[0x5008]=0x5A01,0x0602,500,1,3,0x0200,0')
    local sent='< write_register id=1 address=0 value'
    printf '%s\n' "protocol $MASTER" setup "${table[@]}" 'set picture=3' 'set vp[0x0200]=6' \
        'case first' 'set vp[0x0200]=7' "$sent=7" 'state saved[0x0200]=7' \
        'case wrong' "$sent=7" \
        'case later' "$sent=6" 'set vp[0x0200]=7' "$sent=7" \
        'case saved' 'set saved[0x0200]=7' "$sent=6" 'state saved[0x0200]=7' >sets.vec
    gives 1 'pass fail pass pass' panelcheck run sets.vec
    port $MASTER assets
    gives 1 'pass fail pass pass' panelcheck run "${PORT_OPTIONS[@]}" sets.vec
    port $MASTER set
    gives 1 'pass fail skip skip' panelcheck run "${PORT_OPTIONS[@]}" sets.vec
    holds result.json '.cases[2:][].reason == "needs \u0027set\u0027 on a control channel"'
}

test_the_first_set_lines_go_into_the_project_of_a_panel_that_answers() {
    local protocol
    for protocol in unicview $SLAVE; do
        printf '%s\n' "protocol $protocol" \
            'case first' 'set vp[0x6FFE]=1,2' 'set picture=0x0102' 'state vp[0x6FFD]=0,1,2' 'state picture=0x0102' \
            'case next' 'state vp[0x6FFE]=0,0' 'state picture=0' \
            'case later' 'state vp[1]=0' 'set vp[1]=1' \
            'case parameter' 'object qr_code pp=0x200 vp=0x100' 'set vp[0x203]=2' 'state vp[0x203]=2' >sets.vec
        port "$protocol" set
        gives 0 'pass pass skip skip' panelcheck run "${PORT_OPTIONS[@]}" sets.vec
        holds result.json '.cases[3].reason | contains("no project can set VP 0203")'
    done
}

test_ignore_with_a_time_answers_nothing() {
    printf '%s\n' "protocol $MASTER" setup 'set vp[0x5000]=0x5AA5,0,0x0480,0,0,0x0140' \
        'set vp[0x5008]=0x5A01,0x0302,100,0,0,0x0200,0,0x1200' \
        'case ignored' 'misuse answer/missing' 'ignore 500ms' 'state vp[0x500F]=0' \
        'case answered' 'wait 500ms' 'state vp[0x500F]=0xFF00' >quiet.vec
    gives 0 'pass pass' panelcheck run quiet.vec --strict
}

# The emulated master starts at once, so this one is a script that is silent for its first 3 s.
test_a_master_gets_time_to_start_after_a_power_cut() {
    printf '%s\n' "protocol $MASTER" 'case cut' power 'silence' >cut.vec
    local request="printf '\001\003\000\020\000\002\305\316'"
    gives 1 fail panelcheck run cut.vec --set reply_ms=100 --set ready_ms=20000 --project "$PROJECT" \
        --target "exec:$request; until test -e cut; do sleep 0.1; done; sleep 3; while $request; do sleep 0.2; done" \
        --control 'exec:read -r _; echo ok power; read -r _; : >cut; echo ok; cat'
    shows out 'the panel should not have sent this'
}
