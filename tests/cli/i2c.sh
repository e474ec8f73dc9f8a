# These tests cover vLcds, over a UART-to-I2C bridge and over Linux's i2c-dev.

PROJECT=$ROOT/corpus/vlcds/project
EMULATE='exec:panelcheck emulate -p vlcds --listen stdio'
quick=(--set pause_ms=0 --set redraw_ms=0)
patient=(--set reply_ms=5000)
on_bus=(panelcheck run -p vlcds --target i2c:/dev/i2c-9 "${quick[@]}")
with_int=(--int-gpio /dev/gpiochip9:3)

rig() {
    ASAN_OPTIONS=$ASAN_OPTIONS:verify_asan_link_order=0:detect_leaks=0 umockdev-wrapper i2c-rig "$@"
}

write_cases() {
    printf '%s\n' 'case light' '> backlight level=100' '> get_page' '< page_id page=? status=?' \
        'case slider' '> set_page page=0' '> set_slider control=7 page=0 value=33' \
        '> get_slider control=7 page=0' '> get_page' '< 68 07 00 6F FF 21' '< 71 FF 00 6F FF FF' >two.vec
}

# bridge_says HEX OPTION..: leaves what the emulated bridge answers in the file answer.
bridge_says() {
    bytes "$1" | panelcheck emulate -p vlcds --listen stdio "${@:2}" | hex >answer
}

suite_passed() {
    holds r.json '.summary.pass >= 40 and .summary.fail + .summary.quirk == 0'
}

test_the_suite_passes_over_the_bridge() {
    PROTOCOL=vlcds start_emulator --listen pty:bridge --project "$PROJECT"
    exits 0 panelcheck run -p vlcds --target bridge --have test-project --strict --json r.json \
        "${quick[@]}" "${patient[@]}"
    suite_passed
}

test_the_suite_passes_over_i2c_dev() {
    exits 0 rig none queue=1 -- "${on_bus[@]}" "${with_int[@]}" "${patient[@]}" --have test-project \
        --strict --json r.json
    suite_passed
}

test_the_suite_passes_by_polling() {
    exits 0 rig none empty_read=00 -- "${on_bus[@]}" "${patient[@]}" --have test-project --strict \
        --json r.json
    suite_passed
    holds r.json '.protocols[0].settings.int == "none"'
}

# The CTest test i2c-firmware runs the whole suite. This one shows that its cases are decided.
test_an_i2c_firmware_is_decided_through_its_test_program() {
    gives 0 'pass pass pass pass' i2c-firmware button/page draw/fill label/text touch/on-at-power-on
    printf '%s\n' 'case wrong' '> backlight level=30' 'state backlight=31' >wrong.vec
    gives 1 fail i2c-firmware wrong.vec
    exits 3 i2c-firmware --set address=20 form/get-page
    shows err 'NACK: nothing acknowledges address 20'
}

test_a_calibration_does_not_outlast_its_case() {
    printf '%s\n' 'case open' '> calibrate' 'state calibration=4' 'case next' 'state calibration=0' >open.vec
    gives 0 'pass pass' i2c-firmware open.vec
}

test_a_drawn_screen_is_compared_whole() {
    local run=(panelcheck run -p vlcds --control fd box.vec --target)
    printf '%s\n' 'case box' '> clear_screen color=0' '> box x=5 y=5 width=20 height=90 color=0xF800' screen >box.vec
    gives 0 pass "${run[@]}" "$EMULATE --control fd"
    gives 1 fail "${run[@]}" "$EMULATE --control fd --fault box-sides-swapped"
    gives 1 fail panelcheck run -p vlcds --target simulated --operator draw/fill <<<no
}

test_other_sound_panels_pass() {
    local setting
    write_cases
    for setting in int=uploads int=none int_release=first-byte long_reads=fail address=2C; do
        exits 0 panelcheck run -p vlcds two.vec --strict --set $setting "${patient[@]}" \
            --target "$EMULATE --set $setting --set queue=1 --strict"
        equal "$(<err)" ''
    done
    gives 0 'pass pass' rig busy -- "${on_bus[@]}" "${with_int[@]}" "${patient[@]}" --strict two.vec
}

test_a_nack_has_its_own_message() {
    local soon=(--set reply_ms=50 --set ready_ms=50)
    write_cases
    exits 3 rig none address=20 -- "${on_bus[@]}" "${soon[@]}" two.vec
    shows err 'NACK: nothing acknowledges address 77'
    exits 3 panelcheck run -p vlcds two.vec --set ready_ms=1500 --target "$EMULATE --set address=20"
    shows err 'no panel answered: NACK: nothing acknowledges address 77'
    shows err "nothing acknowledges address 77; the panel's is 20"
    exits 0 rig refuses-data -- "${on_bus[@]}" "${patient[@]}" two.vec --json r.json
    equal "$(verdicts r.json)" 'quirk pass'
    shows out 'two.vec:2: wrong: NACK: the panel took its address, and refused a byte of data'
}

test_a_bad_int_has_its_own_messages() {
    write_cases
    exits 3 rig stuck-int -- "${on_bus[@]}" "${with_int[@]}" two.vec
    shows err 'the panel answers, but INT is stuck low'
    exits 0 rig stuck-int -- "${on_bus[@]}" "${with_int[@]}" "${patient[@]}" --set int=none --strict two.vec
    exits 3 rig none int=none -- "${on_bus[@]}" "${with_int[@]}" two.vec
    shows err 'the panel answers, but INT stays high while a reply is waiting'
}

test_an_empty_read_has_its_own_messages() {
    write_cases
    exits 0 rig false-int -- "${on_bus[@]}" "${with_int[@]}" "${patient[@]}" two.vec --json r.json
    equal "$(verdicts r.json)" 'quirk pass'
    shows out 'empty read: INT went low, but six reads gave only FF'
    exits 3 rig mute -- "${on_bus[@]}" --set reply_ms=50 --set ready_ms=500 two.vec
    shows err 'empty read: the panel took the request, but a read gives only FF'
}

test_a_bus_that_cannot_be_used_says_why() {
    write_cases
    : >plain
    exits 3 rig smbus -- "${on_bus[@]}"
    shows err 'only SMBus'
    exits 3 rig claimed -- "${on_bus[@]}"
    shows err 'a kernel driver is using address 77'
    exits 3 rig none -- "${on_bus[@]}" --int-gpio /dev/gpiochip9:4
    shows err '/dev/gpiochip9:4: the chip has no such line'
    exits 3 rig none -- "${on_bus[@]}" --int-gpio plain:4
    shows err 'plain:4: not a GPIO chip'
    exits 3 rig unplugged -- "${on_bus[@]}" "${with_int[@]}" two.vec
    shows err 'the I2C adapter failed: No such device'
    exits 3 panelcheck run -p vlcds --target i2c:plain
    shows err 'plain: not an I2C bus'
    exits 2 panelcheck run -p mise --target i2c:plain
    shows err 'mise does not use I2C'
    exits 2 panelcheck run -p vlcds --target i2c:plain --int-gpio 17
    shows err 'takes a chip and a line'
    exits 2 panelcheck run -p vlcds --target exec:true --int-gpio plain:1
    shows err 'needs --target i2c:PATH'
}

test_a_missing_or_failing_bridge_says_so() {
    write_cases
    exits 3 panelcheck run -p vlcds --set ready_ms=1 --target 'exec:cat >/dev/null'
    shows err 'no SC18IM700 or SC18IM704 bridge answered: nothing came back to 52 0A 50'
    exits 3 panelcheck run -p vlcds --set ready_ms=1 --target exec:cat
    shows err 'TX is looped to RX'
    exits 0 panelcheck run -p vlcds two.vec "${patient[@]}" --target "exec:printf OK; ${EMULATE#exec:}"
    # The bridge answers two attempts to find it, the second well after the first.
    exits 0 panelcheck run -p vlcds two.vec "${patient[@]}" \
        --target "exec:head -c 6 >/dev/null; printf '\360'; sleep 0.1; printf '\360'; ${EMULATE#exec:}"
    exits 3 panelcheck run -p vlcds two.vec --set reply_ms=50 --target "exec:printf '\360'; cat >/dev/null"
    shows err 'the bridge stopped answering'
}

# The script acts as a bridge whose bus is empty (status F1) or held low (status F8).
test_the_status_of_a_bridge_is_understood() {
    cat >bridge.pl <<'PERL'
my ($status, $filler) = map { pack 'H*', $_ } @ARGV;
$| = 1;
sub next_byte { sysread(STDIN, my $byte, 1) or exit; $byte }
while (1) {
    my $command = next_byte;
    if ($command eq 'S') {
        my ($is_read, $count) = (ord(next_byte) & 1, ord next_byte);
        $is_read ? print $filler : map { next_byte } 1 .. $count;
    }
    print "\xFF" if $command eq 'I';
    print $status if $command eq 'R' && next_byte eq "\x0A";
}
PERL
    local run=(panelcheck run -p vlcds --set reply_ms=250 --set ready_ms=1000 --set int=none --target)
    exits 3 "${run[@]}" "exec:perl bridge.pl F1 FF"
    shows err 'NACK: nothing acknowledges address 77'
    exits 3 "${run[@]}" "exec:perl bridge.pl F8 ''"
    shows err 'the bus timed out'
}

test_the_emulated_bridge_speaks_its_protocol() {
    bridge_says '4950 53EE027005 53EE017150 520A50 4950 53EF0150 53EF0550 4950'
    equal "$(<answer)" 'FF F0 FE 71 FF 05 6F FF FF FF'
    bridge_says '53EE0171 53EF0150 4950 53EF0550' --set int_release=first-byte
    equal "$(<answer)" '71 FF FF FF 6F FF FF'
    # Scan the bus, read the power-on baud rate, store the stop character (50) in a register, and use the pins.
    bridge_says '53400050 520A50 53EE0050 520A50 52000150 57075050 520750 4F0050 4950 5A5AA550' --strict
    equal "$(<answer)" 'F1 F0 F0 02 50 01'
}

# objects CODE TEXT HEX OPTION..: given HEX, the emulator prints TEXT and exits with CODE.
objects() {
    bytes "$3" >sent
    exits "$1" panelcheck emulate -p vlcds --listen stdio "${@:4}" <sent
    shows err "$2"
}

test_the_emulator_names_mistakes_on_the_bus() {
    objects 1 'it takes 0x55 or 0x53' '53EE04 63010001 50'
    objects 1 '70 is no command of the bridge' '7001'
    objects 1 'is the count of 1 right?' '53EE01 7001 50'
    objects 1 'the count says 4, but 3 bytes follow' '53EE04 7001 50'
    objects 1 'each command needs a transaction of its own' '53EE03 7001 71 50'
    objects 0 'a bridge takes it shifted left' '537602 7001 50'
    objects 0 'the panel had nothing more to send' '53EF0150'
    objects 0 'gets only its first' '53EE017150 53EF0650' --set long_reads=fail
    objects 0 'lost unread' '53EE017150 53EE017150' --set queue=1
    objects 0 'the panel is restarting' '53EE06 4A5265736574 50 53EE02700150' --set boot_ms=60000
}

test_a_transaction_is_one_line() {
    printf '%s\n' '70 01' '74 01 00 48' '+ 69' '71' '71 FF 01 6F FF FF' >log
    exits 0 panelcheck decode -p vlcds log
    equal "$(cut -d '#' -f 1 out | xargs)" \
        '> set_page page=1 > set_label control=1 page=0 text=Hi > get_page < page_id page=1 status=0x6F'
}

test_a_screenshot_shows_controls_with_or_without_a_layout() {
    local commands='53EE02700050 53EE04 6F040064 50'
    bridge_says "$commands" --project "$PROJECT" --screenshot laid-out.png
    bridge_says "$commands" --screenshot plain.png
    printf '%s\n' 'protocol vlcds' 'case plain' '> 70 00' '> 6F 04 00 64' 'image plain.png' \
        'area 6 46 113 83 000000' 'case laid-out' 'needs asset test-project' '> 70 00' \
        '> 6F 04 00 64' 'image laid-out.png' 'area 12 52 211 71 00A000' >shots.vec
    gives 0 'pass pass' panelcheck run shots.vec
}

test_a_slider_may_move_before_it_is_uploaded() {
    local check=(panelcheck check -p vlcds --project "$PROJECT")
    printf '%s\n' '> 70 00' '> 5F 07 00 14' '> 68 07 00' '< 68 07 00 6F FF 30' '< 67 07 00 55 FF 40' >drag
    exits 1 "${check[@]}" drag
    shows out 'give --touched'
    exits 0 "${check[@]}" --touched drag
    # A check box is uploaded as it changes.
    printf '%s\n' '> 70 00' '> 63 05 00 55' '> 64 05 00' '< 64 05 00 6F FF 53' >box
    exits 1 "${check[@]}" --touched box
}

test_the_byte_order_of_a_gauge_fails_no_host() {
    objects 0 gauge/byte-order '53EE05 6D0402 7800 50'
    objects 1 command/value '53EE05 6D0402 7900 50'
}
