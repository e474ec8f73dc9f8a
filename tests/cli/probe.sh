# These tests run probe against emulators and firmware ports in real time. tests/unit/probe_test.c covers many more
# panels in simulated time.

# value FILE SECTION KEY
value() { sed -n "/^\[$2\]/,/^\[/s|^$3 = ||p" "$1"; }

between() { (($1 >= $2 && $1 <= $3)) || fail "$1 is not from $2 to $3"; }

# Prints a random profile. Each argument lists the choices for a setting, as in "crc=off|both".
draw_profile() {
    local word choices
    printf '[profile]\nprotocol = %s\n[latency_us]\ndefault = %d\n[settings]\n' "$PROTOCOL" $((5000 + RANDOM % 10000))
    for word; do
        IFS='|' read -ra choices <<<"${word#*=}"
        echo "${word%%=*} = ${choices[RANDOM % ${#choices[@]}]}"
    done
}

# recovers SEED PROTOCOL CHOICES..: emulates a random profile, whose settings probe must then find.
recovers() {
    local key wanted
    RANDOM=$1
    export PROTOCOL=$2
    draw_profile "${@:3}" >drawn.ini
    start_emulator --profile drawn.ini --listen pty:panel "${PROJECT[@]}"
    exits 0 panelcheck probe -p "$PROTOCOL" --target ./panel --repeat 1 --allow hazardous -o found.ini "${MORE[@]}"
    while read -r key _ wanted; do
        case $key in
        # A busy machine shifts a pause by some tens of milliseconds.
        gap_ms | boot_ms | poll_ms) between "$(value found.ini settings "$key")" $((wanted * 2 / 3)) $((wanted * 4 / 3 + 100)) ;;
        *) equal "$key $(value found.ini settings "$key")" "$key $wanted" ;;
        esac
    done < <(sed '1,/^\[settings\]/d' drawn.ini)
    # A bridge's own delay hides some of the latency, and a master answers nothing.
    if [[ $PROTOCOL != *master && $PROTOCOL != vlcds ]]; then
        wanted=$(value drawn.ini latency_us default)
        between "$(value found.ini latency_us default)" "$wanted" $((wanted + 100000))
    fi
}
MORE=() PROJECT=()

test_a_random_unicview_is_recovered() {
    recovers 1 unicview 'header=A55A|AABB' 'crc=requests|both' 'write_ack=none|dgus2' 'version=23|9F' 'gap_ms=300|700' \
        'burst_frames=9|40' 'bad_read=ignore|zeros' 'bad_value=ignore|store' 'write_only_reads=stored|zero' \
        'variant=ad|miniad' 'autosend=on|off' 'cycle_ms=80|120' 'boot_ms=500|900' 'start_picture=3|300' 'discard=restore|apply'
    grep -B3 '^version = ' found.ini | grep -q "^; < .* 81 00 01 $(value found.ini settings version)"
}

test_a_random_modbus_slave_is_recovered() {
    MORE=(--baud 115200 --framing 8N1)
    recovers 2 unicview-modbus-slave 'id=0B|17' 'bad_request=exception|ignore' 'broadcast=acts|ignored' 'version=23|9F' \
        'boot_ms=500|900' 'bad_value=ignore|store'
}

test_a_random_modbus_master_is_recovered() {
    PROJECT=(--project "$ROOT/corpus/unicview-modbus-master/project")
    MORE=(--have test-project)
    recovers 3 unicview-modbus-master 'poll_ms=10|15' 'byte_order=high-first|low-first'
}

test_a_random_ezlcd_is_recovered() {
    recovers 4 ezlcd 'mode=standard|extended' 'ready=on|off' 'pins=8|43' 'card_kib=5000|70000' 'cache_kib=100|900' \
        'noise_loses=1|2' 'burst_frames=30|100' 'boot_ms=500|900'
}

test_a_random_mise_is_recovered() {
    recovers 5 mise 'handshake=bare|framed' 'inner_tail=ends|data' 'version=7|99' 'gap_ms=300|700'
}

test_a_random_vlcds_is_recovered() {
    recovers 6 vlcds 'queue=3|11' 'empty_read=00|3C' 'long_reads=work|fail' 'int_release=first-byte|last-byte' \
        'connect_reply=55|A0' 'start_page=1|7' 'boot_ms=500|900'
}

test_a_vlcds_whose_replies_leave_int_alone() {
    recovers 7 vlcds int=uploads 'queue=3|11' 'empty_read=00|3C' long_reads=work
}

test_the_rate_parity_and_id_are_found() {
    picky-panel pty:panel 19200 odd unicview-modbus-slave id=01 &
    eventually test -e panel
    panelcheck probe -p unicview-modbus-slave --target ./panel --baud 19200 -o found.ini >out &
    eventually grep -q 'id = ' out
    kill $!
    shows out 'framing = 8O1'
    shows out 'id = 01'
    picky-panel pty:other 38400 any unicview crc=requests &
    eventually test -e other
    echo earlier >found.ini
    panelcheck probe -p unicview --target ./other -o found.ini >out 2>err &
    eventually grep -q 'version = ' out
    kill $!
    waits_for 130 $!
    equal "$(cat found.ini)" earlier
    equal "$(value found.ini.partial link baud) $(value found.ini.partial settings crc)" '38400 requests'
    exits 0 panelcheck run --profile found.ini.partial --target ./other vp/last
    exits 3 panelcheck run --profile found.ini.partial --baud 9600 --set ready_ms=300 --target ./other vp/last
}

test_garble_is_not_sent_to_a_panel_without_frames() {
    picky-panel pty:panel 9600 any ezlcd &
    eventually test -e panel
    exits 3 panelcheck probe -p ezlcd --target ./panel --set ready_ms=300 --set reply_ms=100 -o found.ini
    shows err 'other rates were not tried'
    [[ ! -e found.ini && ! -e found.ini.partial ]]
}

test_the_port_with_two_quirks_gets_a_profile_that_names_both() {
    local port=(--target exec:unicview-port-quirky --strict 'framing/writes-*' 'framing/long-pause' vp/last)
    exits 0 panelcheck probe -p unicview --target exec:unicview-port-quirky --repeat 1 -o port.ini
    equal "$(value port.ini settings write_ack)" dgus2
    between "$(value port.ini settings gap_ms)" 300 600
    shows port.ini '5A A5 03 82 4F 4B'
    exits 1 panelcheck run -p unicview "${port[@]}"
    exits 0 panelcheck run --profile port.ini "${port[@]}"
    exits 1 panelcheck run --profile port.ini --target exec:unicview-port-buggy vp/last
}

test_an_unstable_answer_is_said_to_be_so() {
    exits 0 panelcheck probe -p mise --target simulated -o sound.ini
    lacks sound.ini unstable
    exits 0 panelcheck probe -p unicview --target simulated --fault frame-256-lost --repeat 20 -o found.ini
    grep -q '^[a-z_/-]* = unstable: ' found.ini
    grep -qE 'of which [1-9][0-9]* unstable' out
}

test_nothing_hazardous_is_sent_unless_allowed() {
    exits 0 panelcheck probe -p unicview --target simulated -o found.ini --pcap probe.pcap
    equal "$(value found.ini open boot_ms)" 'not asked: needs --allow hazardous'
    equal "$(value found.ini profile measured)" no
    panelcheck decode -p unicview probe.pcap >sent || true
    shows sent 'write_reg reg=0x46'
    exits 1 grep -E 'write_reg reg=0x(1D|1F|EA|EE|56) ' sent
}

test_bad_usage() {
    exits 2 panelcheck probe -p unicview -o x.ini
    exits 2 panelcheck probe -p unicview --target simulated
    exits 2 panelcheck probe -p unicview --target simulated -o x.ini --repeat 101
    exits 2 panelcheck probe -p unicview --target simulated -o missing/x.ini
    exits 3 panelcheck probe -p unicview --target exec:cat -o x.ini
    shows err 'comes straight back'
}
