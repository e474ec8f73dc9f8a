# These tests run the subcommand fuzz with a control channel. Each has a fixed seed and count.

FUZZ=(panelcheck fuzz --out found --seed 1 --allow hazardous)
BUILD=$(dirname "$(command -v panelcheck)")

# on PROTOCOL [OPTION].. sets ON to the options for an emulator in virtual time, less the lines in $WITHOUT.
on() {
    local filter=${WITHOUT:+$ROOT/tests/mocks/without-lines $WITHOUT}
    ON=(-p "$1" --control fd --target "exec:$filter panelcheck emulate -p $* --listen stdio --control fd 2>/dev/null")
}

# finds PROTOCOL FAULT LINE [OPTION]..: the fault gives a vector with that line, which fails only the faulty panel.
finds() {
    rm -rf found
    on "$1" --fault "$2"
    exits 1 "${FUZZ[@]}" "${ON[@]}" --runs 20000 --findings 1 "${@:4}"
    shows found/*.vec "  $3"
    exits 1 panelcheck run "${ON[@]}" --allow hazardous "${@:4}" found/*.vec
    on "$1"
    exits 0 panelcheck run "${ON[@]}" --allow hazardous "${@:4}" found/*.vec --json r.json
    holds r.json '.cases[0].verdict | IN("pass", "unverified")'
}

# is_quiet OPTION..: the fuzzer makes touches and compares screens, and finds nothing.
is_quiet() {
    exits 0 "${FUZZ[@]}" "$@"
    grep -qE ' [1-9][0-9]* touch(es)?, [1-9][0-9]* screens?, .* 0 findings' out
    equal "$(ls found)" ''
}

test_a_touch_fault_is_found_as_the_docs_show() {
    sed -n '/^\$ panelcheck fuzz.*--control/,/^\.\.\./p' "$ROOT/docs/fuzzing.md" | sed '$d' >shown
    exits 1 sh -c "$(sed '1s/^\$ //; 2q' shown)"
    diff <(sed -E '1,2d; s/[0-9]+/N/g' shown) <(sed -E 's/[0-9]+/N/g; 5q' out)
}

test_drawing_faults_are_found() {
    finds mise fill-one-row-short screen
    finds vlcds box-sides-swapped screen
    finds ezlcd pie-anticlockwise screen --no-capture
}

test_touch_and_key_faults_are_found() {
    finds mise touch-axes-swapped 'touch '
    finds mise keys-by-column 'key '
    finds ezlcd zone-width-8-bits '> button_def_ext' --no-capture
    finds unicview touch-x-8-bits power
    finds unicview upload-low-byte 'touch ' --strict
}

test_state_faults_are_found() {
    finds unicview curve-7-dead state
    finds vlcds label-buffer-32 'needs asset test-project'
}

test_a_sound_emulator_raises_nothing() {
    local protocol
    for protocol in $(panelcheck list | cut -f 1); do
        on "$protocol"
        is_quiet "${ON[@]}" --runs "$([[ $protocol == *master ]] && echo 150 || echo 1000)"
    done
}

test_the_example_ports_raise_nothing() {
    is_quiet -p mise --target "exec:$BUILD/examples/mise-port/mise-port" --control fd --runs 1500
    is_quiet -p unicview --target exec:unicview-port-test --control fd --runs 1500
}

test_a_channel_with_fewer_lines_is_used_too() {
    WITHOUT=power,show finds mise touch-axes-swapped 'touch '
    lacks found/*.vec '  power'
    rm -r found
    WITHOUT=power on unicview
    is_quiet "${ON[@]}" --runs 1000
    WITHOUT=project on vlcds
    exits 0 "${FUZZ[@]}" "${ON[@]}" --runs 600
    shows out 'no project is known'
}

test_the_users_project_is_used() {
    local project=(--project "$ROOT/corpus/vlcds/project")
    WITHOUT=project on vlcds "${project[@]}" --fault label-buffer-32
    exits 1 "${FUZZ[@]}" "${ON[@]}" "${project[@]}" --runs 20000 --findings 1
    shows out 'no hazardous command is sent'
    shows out state/follows
    gives 1 fail panelcheck run "${ON[@]}" "${project[@]}" found/*.vec
}

test_an_unknown_project_is_not_touched_unless_allowed() {
    on unicview
    exits 0 panelcheck fuzz "${ON[@]}" --out found --seed 1 --runs 300
    shows out 'no touches are made without --allow hazardous'
    grep -qE ' 0 touches| judged, [0-9]+ screens' out
}

test_a_master_needs_a_project_or_leave_to_load_one() {
    on unicview-modbus-master
    exits 2 panelcheck fuzz "${ON[@]}" --out found
    shows err --project
    finds unicview-modbus-master words-low-byte-first 'needs asset test-project'
}

test_a_target_that_died_is_started_again() {
    exits 1 "${FUZZ[@]}" -p unicview --set header=AABB --target 'exec:FATAL_CURVES=1 troubled-firmware' --control fd --runs 500
    equal "$(grep -h '^  >' found/link-lost-*.vec | cut -d ' ' -f 4 | sort -u)" write_curve
    grep -qE ' 5[0-9][0-9] commands' out
}

test_a_broken_channel_ends_the_run_with_no_finding() {
    local answer
    for answer in 'exit 5' 'echo what'; do
        exits 3 "${FUZZ[@]}" -p mise --runs 20000 --json r.json --baud 921600 \
            --target 'exec:panelcheck emulate -p mise --listen stdio 2>/dev/null' \
            --control "exec:read -r _; echo ok show; while read -r _; do $answer; done"
        shows err 'the control channel failed'
        equal "$(ls found)" ''
        holds r.json '(.complete | not) and .summary.fail == 0'
    done
}

test_a_bare_state_line_compares_all_that_the_judge_knows() {
    printf '%s\n' 'protocol mise' 'case known' judged '> set_spacing x=1 y=2' state 'case unknown' judged state >s.vec
    on mise
    gives 0 'pass unverified' panelcheck run "${ON[@]}" s.vec
    on mise --fault spacing-swapped
    gives 1 'fail unverified' panelcheck run "${ON[@]}" s.vec
    shows out state/follows
    sed -i /judged/d s.vec
    exits 2 panelcheck run "${ON[@]}" s.vec
    shows err 's.vec:4'
}

test_a_frame_that_the_manual_does_not_name_gives_only_a_quirk() {
    local frame
    echo 'protocol ezlcd' >f.vec
    for frame in 2 0; do
        printf '%s\n' "case on-$frame" judged '> set_color_rgb color=0xFF0000' '> cls' "> set_draw_frame frame=$frame" \
            '> set_color_rgb color=0' '> cls' screen >>f.vec
    done
    on ezlcd --set frames=2
    gives 0 'quirk pass' panelcheck run "${ON[@]}" f.vec
    on ezlcd --fault red-and-blue-swapped
    gives 1 'quirk fail' panelcheck run "${ON[@]}" f.vec
}
