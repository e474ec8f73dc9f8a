# These tests cover the check that a panel holds the test project when --have says so.

MASTER=unicview-modbus-master
ABSENT='the panel does not hold the test project'

protocols_with_a_project() { (cd "$ROOT/corpus" && dirname ./*/project | cut -c 3-); }

# emulated PROTOCOL OPTION..: sets PANEL to the options for an emulator in virtual time.
emulated() {
    PANEL=(-p "$1" --target "exec:panelcheck emulate -p $* --listen stdio --control fd 2>/dev/null"
        --control fd --have test-project)
}

# a_case_of PROTOCOL: names a documented case that needs the test project.
a_case_of() {
    case $1 in
    unicview) echo project/set-value ;;
    "$MASTER") echo project/register-reads ;;
    mise) echo picture/top ;;
    ezlcd) echo icon/numbers ;;
    vlcds) echo slider/read-back ;;
    esac
}

says_absent_once() {
    equal "$(grep -c "$ABSENT" err)" 1
    tail -n 1 err >last
    shows last "$ABSENT. Not found: "
    shows last "'panelcheck export -p $1 .' writes the test project to corpus/$1/project"
}

test_an_empty_panel_is_one_message() {
    local protocol
    for protocol in $(protocols_with_a_project); do
        emulated "$protocol"
        exits 2 panelcheck run "${PANEL[@]}" --json r.json --junit r.xml --write-baseline known.txt
        says_absent_once "$protocol"
        holds r.json '.summary.fail == 0 and .complete == false'
        holds r.json "[.cases[] | select(.reason == \"not run, as $ABSENT\")] | length > 10"
        [[ $protocol == "$MASTER" ]] || holds r.json '.summary.pass > 30'
        shows r.xml "<error message=\"$ABSENT"
        [[ ! -e known.txt ]]
    done
}

test_a_panel_with_the_project_passes() {
    local protocol
    for protocol in $(protocols_with_a_project); do
        emulated "$protocol" --project "$ROOT/corpus/$protocol/project"
        gives 0 pass panelcheck run "${PANEL[@]}" "$(a_case_of "$protocol")"
        equal "$(cat err)" ''
    done
}

test_the_wire_alone_can_show_it() {
    local protocol
    mkdir unicview ezlcd vlcds $MASTER
    echo R2=0F >unicview/CONFIG.txt
    printf '%s\n' 'page 0' 'slider 1 10 10 100 20' 'page 1' >vlcds/layout.txt
    # One function, which reads register 0777 of slave 1.
    { head -c $((2 * 0x5000)) /dev/zero && bytes 5AA5 0000 0480 0000 0000 0140 0000 0000 5A01 0302 01F4 0000 0000 0100 0777 0000; } >$MASTER/22.bin
    for protocol in unicview ezlcd vlcds $MASTER; do
        gives 2 skip panelcheck run -p "$protocol" --target simulated --project "$protocol" --no-capture \
            --have test-project "$(a_case_of "$protocol")"
        says_absent_once "$protocol"
    done
}

test_a_silent_master_may_as_well_be_unplugged() {
    exits 3 panelcheck run -p $MASTER --have test-project --set ready_ms=200 --target 'exec:cat >/dev/null'
    equal "$(wc -l <err)" 1
    shows err 'no request came'
    shows err "Check that it holds the test project, too; 'panelcheck export -p $MASTER .'"
    lacks out fail
}

test_real_failures_still_count() {
    emulated unicview --fault vp-14-bits
    gives 1 'fail skip' panelcheck run "${PANEL[@]}" vp/high-address-bits project/set-value
    says_absent_once unicview
}

test_the_judge_drops_the_project_that_is_not_there() {
    mkdir other
    printf '%s\n' 'page 0' 'page 1' >other/layout.txt
    emulated vlcds --project other
    gives 2 'pass skip' panelcheck run "${PANEL[@]}" --project "$ROOT/corpus/vlcds/project" \
        form/get-checkbox slider/read-back
}

test_it_looks_only_when_it_must() {
    emulated mise
    gives 0 pass panelcheck run "${PANEL[@]}" handshake/in-two-pieces
    gives 1 fail panelcheck run "${PANEL[@]}" --no-project-check picture/top
    lacks err "$ABSENT"
}

test_fuzz_and_probe_say_it_too() {
    local protocol
    for protocol in $(protocols_with_a_project); do
        emulated "$protocol"
        exits 2 panelcheck fuzz "${PANEL[@]}" --runs 100 --seed 1 --out findings
        says_absent_once "$protocol"
        equal "$(ls findings)" ''
        if [[ $protocol != unicview* ]]; then PANEL+=(--thorough); fi
        exits 2 panelcheck probe "${PANEL[@]}" --repeat 1 -o "$protocol.ini"
        says_absent_once "$protocol"
    done
    shows unicview.ini 'write_ack = none'
    [[ ! -e $MASTER.ini ]]
}

test_two_targets_do_not_differ_by_it() {
    local empty='exec:panelcheck emulate -p ezlcd --listen stdio 2>/dev/null'
    exits 2 panelcheck run -p ezlcd --have test-project --target simulated --target "$empty" icon/numbers
    says_absent_once ezlcd
    exits 2 panelcheck run -p ezlcd --have test-project --target "$empty" --target simulated icon/numbers
    says_absent_once ezlcd
}

test_no_fault_passes_for_a_missing_project() {
    local protocol fault shows caught_by status count=0
    for protocol in $(protocols_with_a_project); do
        while read -r fault shows; do
            status=0
            panelcheck run -p "$protocol" --target simulated --have test-project --fault "$fault" \
                "$(a_case_of "$protocol")" >out 2>err || status=$?
            [[ $status == [013] ]] || fail "exit $status with $fault"
            emulated "$protocol" --project "$ROOT/corpus/$protocol/project" --fault "$fault"
            panelcheck run "${PANEL[@]}" "$(a_case_of "$protocol")" >out 2>>err || true
            lacks err "$ABSENT"
            caught_by=$(sed -n "/^fault $fault\$/,/^\$/s/^ *caught-by //p" "$ROOT/corpus/$protocol/faults.txt")
            if [[ $shows == project && -n $caught_by ]]; then
                gives 1 fail panelcheck run "${PANEL[@]}" "$caught_by"
                count=$((count + 1))
            fi
        done < <(panelcheck list -p "$protocol" faults | cut -f 1,4)
    done
    ((count >= 15))
}

# after_a_host PROTOCOL STEP..: starts a panel with the test project, and has a host send it these.
after_a_host() {
    PROTOCOL=$1 start_emulator --project "$ROOT/corpus/$1/project" --listen "pty:$1"
    printf '%s\n' "protocol $1" 'case host' "${@:2}" >host.vec
    gives 0 pass panelcheck run --target "$1" --allow hazardous host.vec
}

test_a_host_that_changed_things_does_not_hide_the_project() {
    after_a_host unicview '> write_vp vp=0x1800 words=0*64' '> read_vp vp=0x1820 count=1' '< vp_data vp=0x1820 words=0'
    gives 0 pass panelcheck run -p unicview --target unicview --have test-project project/set-value

    after_a_host vlcds '> set_slider control=8 page=0 value=0' '> get_slider control=8 page=0' '< 68 08 00 6F FF 00'
    gives 0 pass panelcheck run -p vlcds --target vlcds --have test-project slider/read-back

    local file steps=()
    for file in "$ROOT"/corpus/ezlcd/project/pnl*; do steps+=("> sd_file_delete path=\"${file##*/}\"" '< ok'); done
    after_a_host ezlcd "${steps[@]}"
    gives 0 pass panelcheck run -p ezlcd --target ezlcd --have test-project icon/numbers
}

test_part_of_the_project_is_not_none_of_it() {
    cp -r "$ROOT/corpus/mise/project" some
    rm some/[012]-*
    emulated mise --project some
    gives 1 fail panelcheck run "${PANEL[@]}" picture/top
    lacks err "$ABSENT"
}

# A sign that can never be seen would count towards a missing project on every panel.
test_each_sign_is_seen_with_the_project() {
    local protocol
    for protocol in $(protocols_with_a_project); do
        emulated "$protocol" --project "$ROOT/corpus/$protocol/project"
        sed '/^case project-check\/swapped-bytes/,$d' "$ROOT/corpus/$protocol/project-check.txt" >signs.vec
        exits 0 panelcheck run "${PANEL[@]}" --allow hazardous --json r.json signs.vec
        holds r.json '.summary.pass >= 3 and .summary.pass == (.cases | length)'
    done
}

test_pictures_in_the_wrong_byte_order_fail() {
    mkdir swapped
    # One pixel of RGB565 00F8, as a 24-bit BMP.
    bytes 424D 3A000000 00000000 36000000 28000000 01000000 01000000 0100 1800 00000000 04000000 \
        00000000 00000000 00000000 00000000 C51C0000 >swapped/0.bmp
    emulated mise --project swapped
    gives 1 fail panelcheck run "${PANEL[@]}" picture/top
    lacks err "$ABSENT"
}
