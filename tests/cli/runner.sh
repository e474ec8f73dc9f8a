# These tests run cases against panels that are awkward, wrong or absent.

run=(panelcheck run -p unicview --json r.json)
hasty=(--set reply_ms=250 --set ready_ms=3000)
patient=(--set reply_ms=5000)

test_silence_is_no_pass() {
    exits 3 "${run[@]}" --set ready_ms=300 --target 'exec:cat >sent'
    shows err 'nothing came back to 5A A5 03 81 00 01'
    holds r.json '.complete == false and .summary.pass == 0 and .summary.skip > 200'
}

test_an_echo_is_no_pass() {
    exits 3 "${run[@]}" --target exec:cat
    shows err 'TX is looped to RX'
    exits 3 "${run[@]}" --target 'exec:flawed-panel echoes'
    shows err 'TX is looped to RX'
}

test_noise_is_no_pass() {
    exits 3 "${run[@]}" --set ready_ms=1000 --target exec:yes
    shows err 'what came back is no answer'
    exits 1 "${run[@]}" --target 'exec:flawed-panel noisy' 'vp/*'
    holds r.json '.summary.pass == 0 and .summary.fail > 20'
}

test_a_crc_that_one_side_lacks_is_named() {
    exits 3 "${run[@]}" --set ready_ms=2000 --set crc=requests \
        --target 'exec:panelcheck emulate -p unicview --listen stdio --set crc=both'
    shows err 'it ends in a CRC, which needs crc=both'
}

test_uploads_and_pauses_are_no_fault() {
    exits 0 "${run[@]}" "${patient[@]}" --strict --target 'exec:flawed-panel uploads' 'vp/*'
    holds r.json '.summary.pass > 20 and ([.cases[].uploads] | add) > 60'
    exits 0 "${run[@]}" "${patient[@]}" --strict --target 'exec:flawed-panel halves' vp/last
    exits 1 "${run[@]}" --set autosend=off --target 'exec:flawed-panel uploads' vp/last
}

test_quirks_fail_only_when_strict() {
    local target
    for target in 'flawed-panel stray' 'flawed-panel twice' \
        'panelcheck emulate -p unicview --listen stdio --set write_ack=dgus2'; do
        exits 0 "${run[@]}" --target "exec:$target" vp/last
        equal "$(verdicts r.json)" quirk
        exits 1 "${run[@]}" --target "exec:$target" vp/last --strict
    done
    shows out 'write_ack=dgus2 accepts that'
}

test_late_is_not_wrong() {
    write_three_cases
    exits 0 "${run[@]}" --target 'exec:flawed-panel late' three.vec at-0x0010
    holds r.json '.cases[0] | .verdict == "quirk" and ([.findings[].kind] | unique) == ["late"]'
    exits 0 "${run[@]}" --target 'exec:flawed-panel late' three.vec at-0x0010 --time-scale 10
    equal "$(verdicts r.json)" pass
    # This panel needs more than the reply timeout to work through thirteen writes.
    exits 0 "${run[@]}" --target 'exec:flawed-panel plods' framing/burst-of-writes
    holds r.json '[.cases[0].findings[].kind] | unique == ["late"]'
}

test_time_scale_admits_a_slow_clock() {
    exits 1 "${run[@]}" --target 'exec:flawed-panel slow' timer/0-counts-down clock/both-advance
    equal "$(verdicts r.json)" 'fail fail'
    exits 0 "${run[@]}" --target 'exec:flawed-panel slow' 'timer/*-counts-down' --time-scale 3
    holds r.json '.summary.pass == 4'
}

test_the_run_gets_back_in_step() {
    local flaw
    write_three_cases
    printf '%s\n' 'case registers' '> read_reg reg=0 count=1' '< reg_data reg=0 values=?' >>three.vec
    for flaw in overcounts mute misaddresses; do
        exits 1 "${run[@]}" "${hasty[@]}" --target "exec:flawed-panel $flaw" three.vec
        holds r.json '[.cases[].verdict] | .[:3] == ["fail", "fail", "fail"] and .[3] != "fail"'
    done
    shows out 'three.vec:5: missing: no reply came; in what came instead, vp is 0x0011'
}

test_a_dead_child_leaves_whole_reports() {
    write_three_cases
    exits 3 "${run[@]}" "${patient[@]}" --target 'exec:flawed-panel dies' three.vec --junit r.xml
    shows err 'during at-0x0666, the link was lost: the program exited with status 9'
    equal "$(verdicts r.json)" 'pass fail skip'
    equal "$(xmllint --xpath 'count(//error)' r.xml)" 2
    exits 1 "${run[@]}" "${patient[@]}" --target 'exec:flawed-panel dies' three.vec \
        --reset-command true
    equal "$(verdicts r.json)" 'pass fail pass'
}

test_a_hung_panel_is_power_cycled() {
    # shellcheck disable=SC2016
    local hung=("${run[@]}" --target 'exec:echo $$ >pid; exec flawed-panel hangs' three.vec)
    write_three_cases
    exits 3 "${hung[@]}" "${hasty[@]}"
    shows err 'the panel stopped answering; --reset-command'
    # shellcheck disable=SC2016
    exits 1 "${hung[@]}" "${hasty[@]}" --reset-command '(sleep 0.5; kill -USR1 $(cat pid)) &'
    holds r.json '.complete and .cases[1].verdict == "fail" and .cases[2].verdict != "fail"'
    exits 3 "${hung[@]}" "${hasty[@]}" --reset-command 'exit 4'
    shows err 'the reset command exited with status 4'
}

write_slow_case() {
    write_three_cases
    printf '%s\n' 'case slow' 'keep read_vp vp=0x10 count=1' '> write_vp vp=0x10 words=99' \
        '> write_reg reg=0x27 values=0' 'wait 200s' 'case never' 'silence' >>three.vec
}

test_ctrl_c_puts_the_panel_back_and_reports() {
    write_slow_case
    start_emulator --listen pty:panel
    "${run[@]}" "${patient[@]}" --target panel three.vec --tap >r.tap 2>err &
    eventually grep -q 'register 27' emulator.log
    kill -INT $!
    waits_for 130 $!
    equal "$(verdicts r.json)" 'pass pass pass skip skip'
    shows r.tap 'Bail out! interrupted'
    printf '%s\n' 'case back' '> read_vp vp=0x10 count=1' '< vp_data vp=0x10 words=7' >back.vec
    exits 0 "${run[@]}" --target panel back.vec
}

test_an_unplugged_port_leaves_whole_reports() {
    write_slow_case
    start_emulator --listen pty:panel
    "${run[@]}" "${patient[@]}" --target panel three.vec >out 2>err &
    eventually grep -q 'register 27' emulator.log
    kill -KILL "$EMULATOR"
    waits_for 3 $!
    shows err 'during slow, the link was lost'
    equal "$(verdicts r.json)" 'pass pass pass fail skip'
    shows out 'unrestored: this may not have been put back; to do that, send 5A A5 05 82 00 10 00 07'
}

test_ctrl_c_during_the_clean_up_lets_it_finish() {
    printf '%s\n' 'case a' 'keep read_vp vp=0 count=1' 'undo write_reg reg=0x27 values=0' \
        'undo write_reg reg=0x27 values=0' '> write_vp vp=0 words=99' >t.vec
    start_emulator --listen pty:panel
    "${run[@]}" --target panel t.vec --time-scale 30 >out 2>err &
    eventually grep -q 'register 27' emulator.log
    kill -INT $!
    waits_for 130 $!
    printf '%s\n' 'case back' '> read_vp vp=0 count=1' '< vp_data vp=0 words=0' >back.vec
    exits 0 "${run[@]}" --target panel back.vec
}

test_hazards_in_a_users_vectors_never_reach_the_wire() {
    cat >h.vec <<'END'
case by-name
  > write_reg reg=0xEA values=0x5A
case across-lines
  > 5A A5 03
  wait 1ms
  > 80 1D
  > 5A
case in-undo
  undo write_reg reg=0x1D values=0x5A
case by-way-of-a-fence
  > 5A A5 03 80 1D
  silence
case by-way-of-a-variable
  > write_vp vp=0 words=0x5A00
  > read_vp vp=0 count=1
  < 5A A5 06 83 00 00 01 $key 00
  > write_reg reg=0x1D values=$key
case left-open
  > 5A A5 03 80 1D
END
    exits 0 "${run[@]}" "${patient[@]}" --target 'exec:tee sent | unicview-port' h.vec
    equal "$(verdicts r.json)" 'skip skip skip skip skip unverified'
    holds r.json '.cases[:5] | all(.reason | startswith("hazardous: line"))'
    hex <sent >sent.hex
    shows sent.hex '5A A5 03 80 1D'
    lacks sent.hex '1D 5A'
    lacks sent.hex 'EA 5A'
    exits 0 "${run[@]}" --target 'exec:tee sent | unicview-port' h.vec in-undo --allow hazardous
    hex <sent >sent.hex
    shows sent.hex '1D 5A'
}

test_a_failed_case_still_puts_the_panel_back() {
    start_emulator --listen pty:panel
    cat >t.vec <<'END'
case fails-under-a-new-header
  undo write_reg reg=0x1D values=0x5A
  keep read_reg reg=0x13 count=1
  keep read_vp vp=0 count=1
  > write_vp vp=0 words=5
  > write_reg reg=0x13 values=0x11
  > write_reg reg=0x1D values=0x5A
  > read_vp vp=0 count=1
  < vp_data vp=0 words=6
case as-before
  > 5A A5 04 83 00 00 01
  < 5A A5 06 83 00 00 01 00 00
END
    exits 1 "${run[@]}" "${patient[@]}" --target panel --allow hazardous t.vec
    equal "$(verdicts r.json)" 'fail pass'
    shows out 'actual    11 A5 06 83 00 00 01 00 05'
}

test_a_panel_that_keeps_its_old_header_is_found_again() {
    start_emulator --listen pty:panel --set config_applies=reset
    exits 0 "${run[@]}" "${hasty[@]}" --target panel --allow hazardous config/header-on-save \
        config/mirror-shows-header vp/last
    holds r.json '.complete and (.cases[] | select(.id == "config/header-on-save").verdict) == "quirk"'
    exits 0 "${run[@]}" --target panel --allow hazardous reset/ram-is-volatile
}

test_a_reply_from_before_a_write_is_not_taken_for_an_upload() {
    printf '%s\n' 'protocol unicview' 'case stale' judged '> 5AA5 0483 000D 05 5AA5 0582 000F 0007 4E' '> read_vp vp=0x000D count=3' >stale.vec
    exits 0 panelcheck run stale.vec --target simulated --json r.json
    equal "$(verdicts r.json)" pass
}
