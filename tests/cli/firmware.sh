# These tests run a program that panelcheck_add_firmware_test() has made of a firmware.

test_it_runs_the_suite_with_the_firmwares_settings_and_keeps_prints_off_the_link() {
    gives 0 'pass' troubled-firmware vp/last
    holds result.json '.protocols[0].settings.header == "AABB"'
    shows err 'received 7 bytes'
}

test_it_lists_only_the_lines_that_the_firmware_has_functions_for() {
    printf '%s\n' 'case cut' power 'silence' '> read_vp vp=1 count=1' '< vp_data vp=1 words=0' \
        'case touch' 'touch 1 1' 'case screen' 'pixel 1 1 000000' >lines.vec
    gives 0 'pass skip unverified' troubled-firmware lines.vec
}

test_a_crash_fails_one_case_and_the_run_goes_on() {
    write_three_cases
    gives 1 'pass fail pass' troubled-firmware three.vec
    holds result.json '.complete and any(.cases[1].findings[]; tostring | contains("killed by signal 9"))'
}

test_a_dead_program_is_restarted_without_the_power_line_too() {
    write_three_cases
    gives 1 'pass fail pass' panelcheck run three.vec --target 'exec:flawed-panel dies' --control 'exec:read -r _; echo ok; cat'
}

test_an_endless_loop_fails_one_case_and_the_run_goes_on() {
    write_three_cases
    TROUBLE=loop gives 1 'pass fail pass' troubled-firmware three.vec --time-scale 6
    shows err 'the firmware is stuck in a loop'
}

test_wrong_settings_are_named() {
    SETTINGS='unicview heder=AABB' exits 2 troubled-firmware
    shows err "pnl_firmware_settings: "
    shows err heder
}
