# These tests run the whole suite over each kind of link, and check the errors for a link that cannot be opened.

# A loaded test machine can make a sound panel late.
patient=(-p unicview --strict --set reply_ms=5000 --json r.json)

all_passed() {
    holds r.json ".complete and .summary.pass >= $1 and .summary.fail + .summary.quirk == 0"
}

test_suite_over_a_pty() {
    start_emulator --listen pty:panel --set scramble=5 --set version=13 --set cycle_ms=200
    exits 0 panelcheck run "${patient[@]}" --target panel --baud 691200 --framing 8E2
    all_passed 120
}

test_suite_over_tcp_with_crc_and_another_header() {
    local wire=(--set crc=both --set header=C33C)
    start_emulator --listen tcp:0 "${wire[@]}"
    [[ $PORT == tcp:127.0.0.1:* ]]
    exits 0 panelcheck run "${patient[@]}" --target "$PORT" "${wire[@]}"
    all_passed 110
}

test_suite_over_exec_with_hazards() {
    exits 0 panelcheck run "${patient[@]}" --allow hazardous --have audio --have video \
        --have pictures --target 'exec:panelcheck emulate -p unicview --listen stdio'
    all_passed 155
    # The emulator saw the runner keep every wait.
    lacks err too-soon
}

test_suite_on_miniad() {
    exits 0 panelcheck run "${patient[@]}" --set variant=miniad \
        --target 'exec:panelcheck emulate -p unicview --set variant=miniad --listen stdio'
    all_passed 100
}

on_mock_port() {
    ASAN_OPTIONS=$ASAN_OPTIONS:verify_asan_link_order=0:detect_leaks=0 \
        umockdev-wrapper serial-rig "$@"
}

test_libserialport_sets_every_rate_of_the_manuals() {
    local baud
    for baud in 1200 2400 4800 9600 19200 28800 38400 57600 62500 76800 115200 125000 230400 \
        250000 345600 691200 892900; do
        exits 0 on_mock_port unicview-port panelcheck run "${patient[@]}" --target /dev/ttyS9 \
            --baud $baud example/vp-read
        shows err "rig: baud=$baud stop_bits=1 odd=0 checks_parity=0 modem_lines=1"
        all_passed 1
    done
}

test_libserialport_sets_framing() {
    local run=(on_mock_port unicview-port panelcheck run "${patient[@]}" --target /dev/ttyS9)
    exits 0 "${run[@]}" --framing 8N2 'vp/*' 'framing/every-byte-value'
    shows err 'stop_bits=2 odd=0 checks_parity=0'
    all_passed 20
    exits 0 "${run[@]}" --framing 8o1 vp/last
    shows err 'stop_bits=1 odd=1 checks_parity=1'
    exits 0 "${run[@]}" --framing 8E1 vp/last
    shows err 'stop_bits=1 odd=0 checks_parity=1'
}

# The mock /dev/ttyS9 is backed by a pty, which keeps its settings between opens as a serial port does.
test_what_another_program_left_on_a_port_is_undone() {
    cat >left.sh <<'END'
pty=$UMOCKDEV_DIR/dev/ttyS9
stty crtscts cmspar "$2" <"$pty"
panelcheck run -p unicview --set reply_ms=5000 --target /dev/ttyS9 --framing "$1" vp/last &&
    stty -a <"$pty" | tr ' ' '\n' | grep -E 'crtscts|cmspar|inpck' | xargs >mode
END
    exits 0 on_mock_port unicview-port sh left.sh 8N1 inpck
    equal "$(<mode)" '-cmspar -crtscts -inpck'
    exits 0 on_mock_port unicview-port sh left.sh 8E1 -inpck
    equal "$(<mode)" '-cmspar -crtscts inpck'
}

test_libserialport_port_is_exclusive() {
    printf 'case slow\n> read_reg reg=0 count=1\nwait 200s\n' >slow.vec
    cat >both.sh <<'END'
panelcheck run -p unicview --target /dev/ttyS9 slow.vec >first.log &
while kill -0 $! && ! grep -q 'on /dev' first.log; do sleep 0.05; done
panelcheck run -p unicview --target /dev/ttyS9 vp/last
status=$?
kill $!
wait
exit $status
END
    exits 3 on_mock_port unicview-port sh both.sh
    shows err '/dev/ttyS9: another program is using it'
}

test_emulator_serves_a_serial_port() {
    bytes 5AA5 0381 0001 >request
    cat >host.sh <<'END'
until grep -qs listening err; do sleep 0.05; done
cat request
timeout 60 head -c 7 >reply
kill "$(cat pid)"
cat
END
    # shellcheck disable=SC2016
    exits 0 on_mock_port 'bash host.sh' sh -c \
        'echo $$ >pid; exec panelcheck emulate -p unicview --listen /dev/ttyS9 --baud 250000'
    equal "$(hex <reply)" '5A A5 04 81 00 01 71'
    shows err 'rig: baud=250000'
}

test_a_pty_is_exclusive() {
    start_emulator --listen pty:panel
    exits 3 flock panel panelcheck run -p unicview --target panel vp/last
    shows err 'another program is using it'
}

test_unreachable_targets() {
    exits 3 panelcheck run -p unicview --target missing --junit r.xml
    shows err 'missing: cannot open it: No such file'
    shows r.xml 'errors="1"'
    echo precious >file
    exits 3 panelcheck run -p unicview --target file
    shows err 'not a serial port'
    equal "$(cat file)" precious
    exits 3 panelcheck run -p unicview --target 'exec:exit 5'
    shows err 'the program exited with status 5'
    start_emulator --listen tcp:0
    kill "$EMULATOR"
    waits_for 0 "$EMULATOR"
    exits 3 panelcheck run -p unicview --target "$PORT"
    shows err 'Connection refused'
}

test_ports_are_listed_with_their_usb_ids() {
    local usb=/devices/pci0/usb1/1-2
    printf '%s\n' "P: $usb/1-2:1.0/ttyUSB7/tty/ttyUSB7" 'E: SUBSYSTEM=tty' 'L: device=../../../ttyUSB7' '' \
        "P: $usb/1-2:1.0/ttyUSB7" 'E: SUBSYSTEM=usb-serial' '' \
        "P: $usb" 'E: SUBSYSTEM=usb' 'A: idVendor=0403\n' 'A: idProduct=6001\n' 'A: product=FT232R\033[2J\n' 'A: serial=A1\n' '' \
        'P: /devices/platform/uart/tty/ttyS10' 'E: SUBSYSTEM=tty' 'L: device=../../../uart' 'A: type=4\n' '' \
        'P: /devices/platform/uart/tty/ttyS9' 'E: SUBSYSTEM=tty' 'L: device=../../../uart' 'A: type=4\n' '' \
        'P: /devices/platform/uart/tty/ttyS11' 'E: SUBSYSTEM=tty' 'L: device=../../../uart' 'A: type=0\n' '' \
        'P: /devices/platform/uart' 'E: SUBSYSTEM=platform' '' 'P: /devices/virtual/tty/tty1' 'E: SUBSYSTEM=tty' >machine
    ASAN_OPTIONS=$ASAN_OPTIONS:verify_asan_link_order=0 exits 0 umockdev-run --device machine -- panelcheck ports
    equal "$(tr '\t\n' ' |' <out)" '/dev/ttyS9 - - -|/dev/ttyS10 - - -|/dev/ttyUSB7 0403:6001 FT232R\x1B[2J A1|'
}

test_a_permission_error_says_how_to_get_access() {
    local as_user=()
    start_emulator --listen pty:panel
    chmod 000 panel
    # Root may open anything, unless it gives that up.
    ((EUID != 0)) || as_user=(setpriv --bounding-set '-dac_override,-dac_read_search')
    exits 3 "${as_user[@]}" panelcheck run -p unicview --target ./panel vp/last
    shows err 'Permission denied; give yourself access with a udev rule'
    if ((EUID == 0)); then
        chgrp 20 panel
        chmod 060 panel
        exits 3 "${as_user[@]}" panelcheck run -p unicview --target ./panel vp/last
        shows err "sudo usermod -aG $(stat -Lc %G panel) "
    fi
}
