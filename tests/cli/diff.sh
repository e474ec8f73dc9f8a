# These tests cover the subcommand diff, and run with two targets.

# simulate FILE ARGUMENT..: writes the JSON result of a simulated run, whether it passes or fails.
simulate() {
    panelcheck run -p "${PROTOCOL:-unicview}" --target simulated --json "$@" >/dev/null || test $? == 1
}

emulated() { echo "exec:panelcheck emulate -p ${PROTOCOL:-unicview} --listen stdio $* 2>/dev/null"; }

write_profile() { printf '%s\n' '[profile]' 'protocol = unicview' "${@:2}" >"$1"; }

# write_clock_cases PAUSE: the first case starts a timer, pauses, and reads every register, clocks
# included. The second reads the timer that the first left running.
write_clock_cases() {
    printf '%s\n' 'protocol unicview' 'case clocks' '> write_reg reg=0x4A values=0xF0,0x00' "wait $1" \
        '> read_reg reg=0 count=0x50' '< reg_data reg=0 count=0x50 values=...' \
        'case inherited' '> read_reg reg=0x4A count=2' '< reg_data reg=0x4A values=?,?' >clocks.vec
}

test_one_setting_shows_in_its_field() {
    simulate a.json
    simulate b.json --set version=72
    exits 0 panelcheck diff a.json a.json
    shows out 'no differences'
    exits 1 panelcheck diff a.json b.json
    shows out 'register/version'
    shows out 'reply to read_reg reg=0x00 count=1, in values[0]'
    shows out 'B  5A A5 04 81 00 01 72'
    shows out 'version 71 and 72'
    # Every case ends in a fence that reads the version, but a fence is not a difference.
    holds b.json 'any(.cases[]; .id == "vp/first" and .verdict == "pass")'
    lacks out vp/first
    simulate b.json --set write_only_reads=zero
    exits 1 panelcheck diff a.json b.json
    shows out 'register/read-across-write-only'
    shows out '00 FF ?? ?? ?? ??'
}

test_clocks_do_not_differ_but_their_neighbours_do() {
    write_clock_cases 10ms
    simulate a.json clocks.vec
    write_clock_cases 200s
    simulate b.json clocks.vec
    for case in 0 1; do
        replies=".cases[$case].transcript | map(.bytes)"
        [[ $(jq "$replies" a.json) != "$(jq "$replies" b.json)" ]] || fail "the clocks did not move"
    done
    exits 0 panelcheck diff a.json b.json
    simulate b.json clocks.vec --set version=72
    exits 1 panelcheck diff a.json b.json
    shows out '2 cases compared: 1 difference'
    # The same finding on both sides is no difference, even if the clocks in its reply differ.
    sed -i 's/count=0x50 values=/&0,/' clocks.vec
    simulate b.json clocks.vec
    sed -i 's/200s/9s/' clocks.vec
    simulate a.json clocks.vec
    equal "$(verdicts a.json)" 'fail pass'
    exits 0 panelcheck diff a.json b.json
}

test_clocks_under_a_checksum_and_without_framing() {
    local wait
    for wait in 1 2000; do
        printf '%s\n' 'case rtc' "wait ${wait}s" '> get_rtc' '< ...' >rtc.vec
        PROTOCOL=ezlcd simulate "ezlcd-$wait.json" rtc.vec
        write_clock_cases "${wait}ms"
        simulate "crc-$wait.json" clocks.vec --set crc=both
    done
    equal "$(verdicts ezlcd-1.json) $(verdicts crc-1.json)" 'pass pass pass'
    exits 0 panelcheck diff ezlcd-1.json ezlcd-2000.json
    exits 0 panelcheck diff crc-1.json crc-2000.json
}

test_a_pty_agrees_with_the_simulation() {
    local cases=('register/*' 'vp/*' 'reset/*')
    simulate a.json "${cases[@]}"
    start_emulator --listen pty:panel
    exits 0 panelcheck run -p unicview --target panel --json b.json "${cases[@]}"
    exits 0 panelcheck diff a.json b.json
}

test_chunks_times_lateness_and_baselines_do_not_count() {
    write_three_cases
    simulate a.json three.vec
    jq '.target = "other" | .cases[] |= (.file = "x.vec" | .duration_us += 5 | .transcript |=
            map(.time_us += 70 | . as $event | .bytes | split(" ")[] | $event + {bytes: .}))
        | .cases[0] += {verdict: "quirk", findings: [{kind: "late", side: "panel", evidence: "assumed"}]}
        | .cases[1].verdict = "xpass" | .cases |= reverse' a.json >b.json
    exits 0 panelcheck diff a.json b.json
    shows out '3 cases compared'
}

test_verdicts_findings_silence_and_absent_cases() {
    simulate a.json 'vp/*'
    simulate b.json 'vp/*' --fault longest-read-refused
    exits 1 panelcheck diff a.json b.json
    shows out 'B  fail'
    shows out 'B  nothing'
    shows out 'B  missing: '
    simulate b.json 'vp/*' --set write_ack=dgus2
    exits 1 panelcheck diff a.json b.json
    shows out 'sent unasked'
    jq 'del(.cases[0])' a.json >b.json
    exits 1 panelcheck diff b.json a.json
    shows out 'A  absent'
    simulate a.json vp/last --fault low-byte-signed
    jq '.cases[0].findings[].expected = "00"' a.json >b.json
    exits 1 panelcheck diff a.json b.json
    shows out 'finding'
}

test_a_panel_that_asks_is_compared_by_its_requests() {
    PROTOCOL=unicview-modbus-master simulate a.json --have test-project
    jq '.cases |= (map(select(.transcript != [])) | .[1].transcript |= .[2:])' a.json >b.json
    jq '.cases |= map(select(.transcript != []))' a.json >c.json
    exits 0 panelcheck diff c.json b.json
    jq '.cases[0].transcript += [{from: "panel", bytes: "01 03 00 00 00 0A C5 CD"}]' b.json >d.json
    exits 1 panelcheck diff c.json d.json
    shows out 'A  never sent'
}

test_an_incomplete_result_is_named() {
    write_three_cases
    simulate a.json three.vec
    exits 3 panelcheck run --target exec:true --json b.json three.vec
    exits 1 panelcheck diff a.json b.json
    shows out 'B is incomplete: '
    shows out 'A  ran 3 more'
    exits 2 panelcheck diff b.json b.json
    shows err 'nothing was compared'
}

test_profiles() {
    write_profile a.ini 'about = one' 'measured = no' '[settings]' '; evidence' 'boot_ms = 300' 'gap_ms = 1' \
        '[latency_us]' 'default = 20000' 'read_vp = 100' '[open]' 'version = one reason'
    write_profile b.ini 'target = two' '[settings]' 'gap_ms = 4' 'boot_ms = 0x190' \
        '[latency_us]' 'default = 16000' 'read_reg = 21000' 'read_vp = 3000' '[open]' 'version = another'
    exits 0 panelcheck diff a.ini b.ini
    write_profile b.ini '[settings]' 'gap_ms = 5' 'boot_ms = 401' 'version = 71' 'write_ack = none' \
        '[latency_us]' 'default = 14000' 'read_vp = 100'
    exits 1 panelcheck diff a.ini b.ini
    shows out '5 differences'
    shows out 'A  open'
    shows out 'A  not stated (the default is none)'
    write_profile b.ini '[latency_us]' 'default = 100' '[open]' 'latency/read_vp = no answer' 'vp/x = unstable'
    exits 1 panelcheck diff a.ini b.ini
    grep -A2 '^  read_vp' out | grep -q 'B  open'
    shows out 'vp/x is open only in b.ini'
    write_profile a.ini '[settings]' 'cycle_ms = 200'
    write_profile b.ini '[settings]' 'cycle_ms = 160'
    exits 1 panelcheck diff a.ini b.ini
    exits 0 panelcheck diff dgus2 "$ROOT/corpus/unicview/profiles/dgus2.ini"
    exits 1 panelcheck diff unicview ezlcd
    shows out 'The protocols differ'
}

test_encodings_and_unknown_members() {
    simulate a.json vp/last
    jq '.later = {} | .cases[0].later = 1 | .protocols[0].settings.later = 2' a.json | sed 's/$/\r/' >crlf.json
    iconv -t UTF-16 crlf.json >wide.txt
    { bytes EFBBBF && cat a.json; } >marked
    exits 0 panelcheck diff crlf.json wide.txt
    exits 0 panelcheck diff marked - <a.json
}

test_bad_input_is_refused_with_its_place() {
    local change message
    simulate a.json vp/last --fault low-byte-signed
    while IFS='#' read -r change message; do
        jq "$change" a.json >b.json
        exits 2 panelcheck diff a.json b.json
        shows err "b.json: $message"
    done <<'END'
.version = 2#version: this panelcheck reads version 1, not 2
.format = "x"#it is JSON, but
.cases = 7#cases: must be an array
.cases[0] = 7#cases[0]: must be an object
.cases += .cases#cases: vp/last is there twice
.cases[0].protocol = "nope"#cases[0].protocol: unknown protocol
.protocols = []#cases[0]: its protocol is not among
.protocols[0].settings.crc = "9"#protocols[0].settings.crc: crc takes
.cases[0].id = "<b>"#cases[0].id: '<b>' is no case id
.cases[0].verdict = null#cases[0].verdict: is missing
.cases[0].transcript[1].bytes = "5"#cases[0].transcript[1].bytes: must be bytes
.cases[0].transcript[1].time_us = 900000000000000#cases[0].transcript[1].time_us: must be from
.cases[0].findings[0].images = ["notes.png"]#cases[0].findings[0].images: the first must end in
END
    head -n 5 a.json >b.json
    exits 2 panelcheck diff a.json b.json
    shows err 'b.json:6: damaged JSON'
    truncate -s 65M b.json
    exits 2 panelcheck diff a.json b.json
    shows err 'limit of 64 MiB'
    exits 2 panelcheck diff dgus1 a.json
    shows err 'a.json is a result and dgus1 a profile'
    exits 2 panelcheck diff a.json
}

test_two_targets_differ_in_every_report() {
    exits 1 panelcheck run -p unicview --target simulated --target "$(emulated --set version=72)" \
        --junit r.xml --json r.json --html r.html --tap register/version vp/last
    shows err 'differs    register/version'
    shows err 'port       5A A5 04 81 00 01 72'
    shows err '1 case differs from the reference, simulated'
    grep -q '^not ok . - unicview register/version' out
    grep -q '^ok . - unicview vp/last' out
    shows out '# differs: reply to read_reg'
    shows r.xml 'failures="1"'
    shows r.xml '<failure message="differs: reply to read_reg'
    equal "$(verdicts r.json)" 'pass pass'
    holds r.json '.reference.target == "simulated" and (.reference.cases | length) == 2'
    holds r.json '[.cases[].differences[] | .field, .port.bytes] == ["values[0]", "5A A5 04 81 00 01 72"]'
    shows r.html '00 01 <mark>72</mark>'
    exits 0 panelcheck report r.json -o again.html
    shows again.html '1 case differs from the reference'
}

test_two_targets_that_agree() {
    write_clock_cases 10ms
    exits 0 panelcheck run --target oracle --target "$(emulated)" - <clocks.vec
    shows err "the oracle runs as 'simulated'"
    shows out '0 cases differ'
    # The second target's failure counts, even if the reference fails in the same way.
    local wrong
    wrong=$(emulated --fault low-byte-signed)
    exits 1 panelcheck run -p unicview --target "$wrong" --target "$wrong" vp/last
    shows out '0 cases differ'
}

test_two_targets_refusals_and_losses() {
    local option run=(panelcheck run -p unicview vp/last)
    exits 2 "${run[@]}" --target simulated --target simulated --target simulated
    shows err 'give one --target, or two'
    for option in pcap screenshot fault reset-command int-gpio write-baseline; do
        exits 2 "${run[@]}" --target simulated --target simulated "--$option" x
        shows err "--$option is for one target"
    done
    exits 3 "${run[@]}" --target exec:true --target 'exec:touch started' --json r.json
    holds r.json '.complete == false and (.stopped | startswith("the reference: "))'
    test ! -e started
    exits 3 "${run[@]}" --target simulated --target exec:true --json r.json
    holds r.json '.complete == false and .reference.complete'
}
