# These tests cover the subcommands check, convert and record, and the option --pcap.

WRITE='> 5A A5 05 82 00 10 04 D2'
READ='> 5A A5 04 83 00 10 01'
RIGHT='< 5A A5 06 83 00 10 01 04 D2'
WRONG='< 5A A5 06 83 00 10 01 04 D3'

# judged VERDICTS LINE..: checks a log of these lines with $OPTIONS. VERDICTS is the host's, then the panel's.
judged() {
    printf '%s\n' "${@:2}" >log
    # shellcheck disable=SC2086
    exits "$([[ $1 == *fail* ]] && echo 1 || echo 0)" panelcheck check ${OPTIONS--p unicview} log --json r.json
    equal "$(verdicts r.json)" "$1"
}

project_of() { if [[ $1 == vlcds || $1 == *master ]]; then echo "--project=$ROOT/corpus/$1/project"; fi; }

test_says_who_broke_what_and_when() {
    judged 'pass pass' "$WRITE" "$READ" "$RIGHT"
    judged 'fail fail' "1.0 $WRITE" "1.5 $READ" '1.5 > 5A A5 03 80 EB D5' "1.6 $WRONG"
    shows out 'log:4: 0.600 s: panel: wrong: VP 0010 reads 04D3; it should hold 04D2'
    shows out 'log:3: 0.500 s: host: misuse: register EB'
    holds r.json '.cases[1].findings[0] | .rule == "vp/holds-write" and .time_us == 600000'
}

test_the_example_in_the_docs() {
    sed -n '/^\$ cat field.txt/,/^```/p' "$ROOT/docs/captures.md" | sed '1d; $d' >shown
    sed '/^\$/,$d' shown >field.txt
    exits 1 panelcheck check field.txt
    diff <(sed '1,/^\$/d' shown) <(cat err out)
}

test_waits_are_judged_only_with_times() {
    local brightness='> 5A A5 03 80 01 20'
    judged 'fail unverified' "0.000 $brightness" "0.010 $brightness"
    shows out register/too-soon
    judged 'pass unverified' "0.000 $brightness" "0.300 $brightness"
    judged 'pass unverified' "$brightness" "$brightness"
    judged 'pass unverified' "10:00:00 $brightness" "10:00:00 $brightness"
}

test_a_missing_reply_needs_proof() {
    judged 'pass quirk' "$READ" "$RIGHT" "$READ"
    shows out 'the capture may have ended too soon'
    judged 'pass fail' "0.0 $READ" "0.1 $RIGHT" "0.2 $READ" "9.0 $WRITE"
    shows out 'log:3: 0.200 s: panel: missing'
    judged 'pass fail' "$READ" '> 5A A5 03 81 00 01' '< 5A A5 04 81 00 01 71'
    judged 'fail fail' "0.0 $READ" "0.0 $RIGHT" "0.0 $READ" "0.1 ${RIGHT% D2}" '1.0 > 5A A5 08 82 20' '9.0 < 5A'
    shows out 'log:4: 0.100 s: panel: wrong: the byte count says 6'
    shows out 'log:5: 1.000 s: host: misuse: the byte count says 8'
    lacks out late
    # record marks the end of its capture, which shows how long the panel had to answer.
    bytes "${RIGHT#<}" >reply
    exits 0 panelcheck record --target 'exec:head -c 7 >/dev/null; cat reply; cat >/dev/null' --pcap r.pcap -- \
        bash -c "bytes ${READ#>} >\$PANELCHECK_PORT; sleep 0.5; bytes ${READ#>} >\$PANELCHECK_PORT; sleep 3"
    exits 1 panelcheck check r.pcap
    shows out 'read_vp got no answer'
    OPTIONS='-p unicview --from host' judged 'pass unverified' "${READ#>}"
}

test_a_capture_may_start_anywhere() {
    judged 'quirk quirk' '< 01 04 D2' '> 10 04 D2' "$READ" '< 5A A5 04 81 00 01 71' "$RIGHT"
    shows out 'the capture may start inside a message'
    judged 'quirk fail' '> 10 04 D2' "$READ" "$RIGHT" "$WRITE" "$READ" "$WRONG"
    judged 'fail unverified' "$WRITE" '> 10 04 D2' "$WRITE"
}

test_a_touch_may_change_a_value() {
    judged 'pass fail' "$WRITE" "$READ" "$WRONG"
    shows out 'give --touched'
    OPTIONS='--touched' judged 'pass quirk' "$WRITE" "$READ" "$WRONG"
    judged 'pass quirk' "$WRITE" '< 5A A5 06 83 20 01 01 0A 14' "$READ" "$WRONG"
    OPTIONS='--touched' judged 'pass fail' "$WRITE" "$READ" "$RIGHT" "$READ" '> 5A A5 03 81 00 01' \
        '< 5A A5 04 81 00 01 71'
}

test_doubtful_findings_hide_no_failure() {
    local lines=()
    for _ in {1..25}; do lines+=("0.0 > 5A 03 07 00 00 01 88 55"); done
    OPTIONS='-p unicview-modbus-slave' judged 'pass fail' "${lines[@]}" '0.0 < 5A 03 02 DE AD 45 94' \
        "${lines[0]}" "${lines[0]/0.0/9.0}" '9.0 < 5A 03 02 DE AD 45 94'
}

test_lost_bytes_blame_nobody() {
    printf '%s\n' "$WRITE" '> 5A A5 0B 82 00 10 04 D3 00 00 00 00 00 00' "$READ" "$WRONG" |
        "$ROOT"/tests/mocks/hex-to-pcap serial | editcap -s 22 - cut.pcap
    exits 0 panelcheck check -p unicview cut.pcap
    shows out 'bytes lost by the recorder'
}

test_detection() {
    local sample
    for sample in "$ROOT"/captures/samples/*.pcap; do
        exits 0 panelcheck check "$sample" --json r.json
        equal "$(verdicts r.json)" 'pass pass'
        equal "$(jq -r '.protocols[0].name' r.json)-emulated.pcap" "${sample##*/}"
    done
    equal "$(find "$ROOT"/captures/samples -name '*.pcap' | wc -l)" "$(panelcheck list | wc -l)"
    OPTIONS='' judged 'pass pass' '< AA BB 07 82 00 10 04 D2 DF 46' '< AA BB 06 83 00 10 01 E5 A0' \
        '> AA BB 06 83 00 10 01 04 D2'
    shows err '-p unicview --set header=AABB --set crc=requests --swap'
    judged 'fail fail' "${WRITE/>/<}" "${READ/>/<}" "${WRITE/>/<}" '> 5A A5 04 81 00 01 71'
    shows err 'it reads better as -p unicview --swap'
    exits 2 panelcheck check --hex '5A 03 07 00 00 01 88 55 5A 03 02 DE AD 45 94'
    shows err 'ambiguous, as it reads about equally well with -p unicview-modbus-slave'
    # Detection must not hide a mistake by choosing another protocol or other settings.
    OPTIONS='' judged 'pass fail' '> AA 00 CC 33 C3 3C' '< AA 00 CC 33 C3 3C'
    OPTIONS='' judged 'fail unverified' "> AA 54 $(printf '41 %.0s' {1..251}) CC 33 C3 3C"
    OPTIONS='' judged 'fail unverified' '> 5A A5 03 82 00 10 04 D2' '> 5A A5 03 82 00 10 04 D2'
    exits 2 panelcheck check --hex '01 02 03'
    shows err 'Name it with -p'
}

# The built-in cases break the host's rules on purpose. A correct panel must not be blamed for that,
# wherever the capture starts.
test_no_part_of_a_sound_session_fails_the_panel() {
    local protocol project start
    for protocol in $(panelcheck list | cut -f 1); do
        project=$(project_of "$protocol")
        exits 0 panelcheck run -p "$protocol" --target simulated --no-capture --pcap all.pcap \
            ${project:+--have test-project} --set width=64 --set height=64
        panelcheck decode --bytes all.pcap >timed
        cut -d ' ' -f 2- timed >untimed
        for start in 1 333 777 1111; do
            tail -n +$start "$( ((start % 2 && start != 777)) && echo timed || echo untimed)" >part
            panelcheck check -p "$protocol" part --json r.json --set width=64 --set height=64 >out || true
            holds r.json '.cases[1].verdict | . == "pass" or . == "quirk"'
            rm r.json
        done
    done
}

test_faults_show_in_their_captures() {
    local row words
    for row in 'unicview vp-14-bits vp/every-4k-block' 'ezlcd ping-256-lost endurance/288-pings' \
        'unicview-modbus-slave write-echo-in-bytes example/write-vps' 'vlcds reply-ids-swapped form/success-names-its-control --have test-project'; do
        read -ra words <<<"$row"
        exits 1 panelcheck run -p "${words[0]}" --target simulated --fault "${words[@]:1}" --no-capture --pcap fault.pcap
        exits 1 panelcheck check -p "${words[0]}" fault.pcap --json r.json
        holds r.json '.cases[1].verdict == "fail"'
    done
}

test_screenshot_at_a_time() {
    printf '%s\n' '0.0 > 31 FF FF FF 21' '2.0 > 31 00 00 00 21' >log
    exits 0 panelcheck check -p ezlcd log --screenshot early.png --at 1500ms
    exits 0 panelcheck check -p ezlcd log --screenshot late.png
    printf '%s\n' 'protocol ezlcd' 'case early' '> 31 FF FF FF 21' 'image early.png' 'case late' \
        '> 31 00 00 00 21' 'image late.png' >screens.vec
    exits 0 panelcheck run screens.vec
    # Only the reply shows that a touch has changed the page.
    printf '%s\n' '> 5A A5 03 81 03 02' '< 5A A5 05 81 03 02 00 01' >told
    exits 0 panelcheck check told --project "$ROOT/corpus/unicview/project" --screenshot told.png
    exits 0 panelcheck check --hex '> 5A A5 04 80 03 00 01' --project "$ROOT/corpus/unicview/project" --screenshot set.png
    exits 0 panelcheck check --hex "$WRITE" --project "$ROOT/corpus/unicview/project" --screenshot first.png
    cmp told.png set.png
    exits 1 cmp told.png first.png
    exits 2 panelcheck check told --screenshot told.png --at 1
}

test_convert_leaves_open_what_may_vary() {
    printf '%s\n' '0.0 > 5A A5 05 82 6F FF 04 D2' '0.1 > 5A A5 04 83 6F FE 02' '0.1 < 5A A5 08 83 6F FE 02 12 34 04 D2' \
        '0.2 > 5A A5 03 81 00 01' '0.2 < 5A A5 04 81 00 01 55' '0.3 < 5A A5 06 83 20 01 01 0A 14' >field.txt
    exits 0 panelcheck convert field.txt -o field.vec
    shows field.vec '< vp_data vp=0x6FFE count=2 words=?,1234'
    shows field.vec '< reg_data reg=0x00 count=1 values=...'
    shows field.vec 'wait 100ms'
    exits 0 panelcheck run field.vec --target exec:unicview-port --json r.json
    equal "$(verdicts r.json)" pass
    exits 1 panelcheck run field.vec --target exec:unicview-port-buggy
    exits 2 panelcheck convert field.txt -o field.txt
}

test_each_sample_converts_and_replays() {
    local protocol project
    for protocol in $(panelcheck list | cut -f 1); do
        project=$(project_of "$protocol")
        exits 0 panelcheck convert "$ROOT/captures/samples/$protocol-emulated.pcap" -o sample.vec
        exits 0 panelcheck run sample.vec --target simulated ${project:+"$project"} --json r.json
        equal "$(verdicts r.json)" pass
    done
}

test_tshark_opens_our_captures() {
    exits 0 panelcheck run -p unicview-modbus-slave --target simulated example/read-vps --pcap rtu.pcap
    equal "$(tshark -r rtu.pcap -d rtacser.data,mbrtu -T fields -e mbrtu.unit_id 2>/dev/null | sort -u)" 90
    exits 0 panelcheck fuzz -p vlcds --target simulated --runs 50 --out found --pcap bus.pcap
    equal "$(tshark -r bus.pcap -T fields -e i2c.addr 2>/dev/null | sort -u)" 0x77
}

test_a_capture_survives_a_kill() {
    start_emulator --listen pty:panel --pcap live.pcap --control tcp:0
    bytes "${WRITE#>}" >panel
    eventually panelcheck decode live.pcap >out
    kill -9 "$EMULATOR"
    shows out 'write_vp vp=0x0010 words=1234'
    exits 2 panelcheck run -p unicview vp/last --pcap /no/such/folder.pcap
    exits 2 bash -c "trap '' XFSZ; ulimit -f 1; panelcheck run -p unicview 'vp/*' --pcap full.pcap >/dev/null"
    shows err 'full.pcap: cannot write'
}

test_record_sits_between() {
    # shellcheck disable=SC2016
    exits 0 panelcheck record -p unicview --target exec:unicview-port --pcap r.pcap -- \
        sh -c 'panelcheck run -p unicview --set reply_ms=5000 --target "$PANELCHECK_PORT" vp/last >run.log'
    shows out '< vp_data vp=0x6FFF count=1 words=50132'
    exits 0 panelcheck check r.pcap --set reply_ms=5000 --json r.json
    equal "$(verdicts r.json)" 'pass pass'
    # shellcheck disable=SC2016
    exits 0 panelcheck record -p vlcds --target 'exec:panelcheck emulate -p vlcds --listen stdio' --pcap v.pcap -- \
        sh -c 'panelcheck run -p vlcds --set reply_ms=5000 --target "$PANELCHECK_PORT" form/get-page >run.log'
    shows out '< page_id'
    exits 0 panelcheck check v.pcap --set reply_ms=5000 --json r.json
    equal "$(verdicts r.json)" 'pass pass'
    exits 1 panelcheck record --target exec:cat -- false
    exits 3 panelcheck record --target exec:true --listen pty:panel
    exits 2 panelcheck record --target exec:cat
}

test_record_listens_on_two_ports() {
    local side
    # Each of these makes a pty, and passes on what is written to its fifo.
    for side in host panel; do
        mkfifo $side.fifo
        panelcheck record --listen pty:$side --target "exec:exec cat <>$side.fifo" >$side.log 2>&1 &
        eventually test -e $side
    done
    panelcheck record -p unicview --host-port ./host --panel-port ./panel --pcap two.pcap >two.log 2>&1 &
    local recorder=$!
    eventually grep -q listening two.log
    bytes "${READ#>}" >host.fifo
    eventually grep -q '> read_vp' two.log
    bytes "${RIGHT#<}" >panel.fifo
    eventually grep -q '< vp_data' two.log
    kill $recorder
    waits_for 0 $recorder
    exits 0 panelcheck check two.pcap --set reply_ms=60000
    # The recorder only listens, so neither pty has received anything.
    shows host.log ' < '
    shows panel.log ' < '
    lacks host.log ' > '
    lacks panel.log ' > '
}
