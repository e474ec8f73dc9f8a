# These tests cover the ezLCD-5x, both as a target of run and as an emulator.
export PROTOCOL=ezlcd
EMULATE='exec:panelcheck emulate -p ezlcd --listen stdio'

test_the_suite_passes_live_and_leaves_the_card_as_it_was() {
    cp -r "$ROOT/corpus/ezlcd/project" card
    mkdir card/Scr_Cap
    printf mine >card/Scr_Cap/Scr_0001.bmp
    printf also >card/MyFile.dat
    cat >look.vec <<'END'
case card
  > sd_file_list path="/"
  < names text=...
  > sd_file_list path="Scr_Cap"
  < names text="Scr_0001.bmp"
  > sd_file_open id=1 path="MyFile.dat"
  < file_id id=1
  > sd_file_read id=1 count=5
  < data bytes="also",0
  > sd_file_close_all
  + sd_space_info what=2
  < number value=?
END
    start_emulator --listen pty:port --project card
    exits 0 panelcheck run -p ezlcd --target port look.vec --json before.json
    exits 0 panelcheck run -p ezlcd --target port --have test-project --have fonts --have free-pins \
        --allow hazardous --allow erase --allow unsupported --strict --json r.json
    holds r.json '.summary.pass >= 180 and ([.cases[].findings[]] | length) == 0'
    exits 0 panelcheck run -p ezlcd --target port look.vec --json after.json
    local heard='[.cases[0].transcript[] | select(.from == "panel") | .bytes] | join(" ")'
    equal "$(jq -r "$heard" after.json)" "$(jq -r "$heard" before.json)"
}

test_a_path_from_the_wire_stays_on_the_card() {
    mkdir card
    printf secret >outside.txt
    printf inside >card/file.txt
    local path
    for path in ../outside.txt "$PWD/outside.txt" A:/../outside.txt /./../outside.txt; do
        printf '\x71\x01%s\0\x76\x01%s\0\x7D%s\0' "$path" "$path" "$path"
    done >commands
    printf '\x76\x01FILE.TXT\0\x73\x7Dfile.txt\0\x76\x01new\0' >>commands
    exits 0 panelcheck emulate -p ezlcd --listen stdio --project card <commands
    equal "$(hex <out)" "$(printf '3F 00 3F 00 3E %.0s' 1 2 3 4)3F 01 3A 3F 01"
    equal "$(cat outside.txt card/*)" secretinside
}

test_the_mode_is_measured() {
    printf '%s\n' 'case named' '> set_xhy x=1 y=131' '> 49' '< card_present' \
        'case bytes' '> 85 00 01 83' '> 49' '< card_present' \
        'case needs' 'needs mode=standard' '> ping' '< pong' >mode.vec
    exits 0 panelcheck run -p ezlcd mode.vec --target "$EMULATE" --json r.json
    equal "$(verdicts r.json)" 'pass pass pass'
    exits 0 panelcheck run -p ezlcd mode.vec --target "$EMULATE --set mode=extended" --json r.json
    equal "$(verdicts r.json)" 'pass skip skip'
    shows out 'these bytes depend on the mode'
}

test_the_suite_finds_nothing_against_other_sound_panels() {
    local settings
    for settings in mode=extended card=absent; do
        exits 0 panelcheck run -p ezlcd --target "$EMULATE --set $settings 2>/dev/null" --strict \
            'example/*' 'bitmap/*' --json r.json
        holds r.json '.summary.pass + .summary.unverified >= 37'
    done
}

test_a_slow_panel_is_found_without_losing_step() {
    gives 0 pass panelcheck run -p ezlcd --target 'exec:altered-panel ezlcd dawdles ping' example/ping \
        --set reply_ms=1000
}

test_earlier_captures_are_not_put_at_risk() {
    mkdir -p card/Scr_Cap
    : >card/Scr_Cap/scr_0007.BMP
    exits 0 panelcheck run -p ezlcd --target "$EMULATE --project card" example/cls
    shows out 'unverified example/cls  (the screen cannot be captured: Scr_Cap holds captures'
    exits 1 panelcheck run -p ezlcd --target 'exec:altered-panel ezlcd ignores sd_file_delete' \
        example/cls
    shows out 'unrestored: Scr_Cap/Scr_0001.bmp could not be deleted'
}

test_every_reply_of_a_burst_is_sent() {
    { bytes 76016100 73 71016100 && for _ in $(seq 70); do bytes 75 01 00001000; done; } >commands
    equal "$(panelcheck emulate -p ezlcd --listen stdio <commands | wc -c)" $((4 + 70 * 0x100001))
}

test_a_lost_step_is_recovered_from() {
    printf '%s\n' 'case open-bitmap' '> 9E 0100 40 01 0000' 'case open-string' '> 2D "no end"' \
        'case disputed' '> put_bitmap_rgb width=2 height=2 opaque=1 key=0 pixels=0*4' '> ping' '< pong' \
        'case after' '> ping' '< pong' >lost.vec
    exits 0 panelcheck run -p ezlcd lost.vec --set reply_ms=200 --json r.json \
        --target "$EMULATE --set bitmap_height=low-first 2>/dev/null"
    equal "$(verdicts r.json)" 'unverified unverified quirk pass'
}

test_a_stream_of_touch_events_is_no_echo() {
    exits 0 panelcheck run -p ezlcd --target "$EMULATE --set touch=xy --set touch_hz=50" --strict \
        'file/*' --no-capture --json r.json
    holds r.json '.summary.pass >= 10'
    exits 3 panelcheck run -p ezlcd --target exec:cat --set ready_ms=300
    shows err 'comes straight back'
    exits 3 panelcheck run -p ezlcd --target 'exec:cat >/dev/null' --set ready_ms=300
    shows err 'nothing came back to 83'
}

test_an_unsupported_command_cannot_fail_a_panel() {
    printf '%s\n' 'case size' 'misuse command/unsupported' '> sd_size' '< number value=?' \
        'case after' '> ping' '< pong' >size.vec
    local run=(panelcheck run -p ezlcd size.vec --json r.json --target)
    exits 0 "${run[@]}" "$EMULATE"
    shows out 'marked unsupported: line 3 sends a command that a panel may lack; needs --allow unsupported'
    exits 0 "${run[@]}" 'exec:altered-panel ezlcd unknown sd_size' --allow unsupported
    equal "$(verdicts r.json)" 'quirk pass'
    exits 3 "${run[@]}" 'exec:altered-panel ezlcd dies sd_size' --allow unsupported
    equal "$(verdicts r.json)" 'quirk skip'
}

test_erasing_needs_its_own_flag() {
    printf '%s\n' 'case raw' '> sd_raw_write address=0 data=1' '< written' >raw.vec
    gives 0 skip panelcheck run -p ezlcd raw.vec --target "$EMULATE" --allow hazardous
    shows out 'can erase the card; needs --allow hazardous --allow erase'
    exits 2 panelcheck run -p ezlcd raw.vec --target "$EMULATE" --allow erase
    gives 0 pass panelcheck run -p ezlcd raw.vec --target "$EMULATE" --allow hazardous --allow erase
}

test_the_emulator_names_the_likely_cause_of_lost_step() {
    bytes 85 00A0 0001 83 2D 41 >commands
    exits 1 panelcheck emulate -p ezlcd --listen stdio <commands
    equal "$(hex <out)" 38
    shows err 'the set_xhy before it is a byte shorter in the standard mode'
    shows err 'print_string stops short; its text must end in 00'
    bytes FA 21 >commands
    exits 0 panelcheck emulate -p ezlcd --listen stdio --set boot_ms=60000 <commands
    equal "$(hex <out)" EA
    shows err 'wait for EA'
}

test_encode_and_decode() {
    exits 0 panelcheck encode -p ezlcd 'PRINT_STRING text="Hi, #1"'
    equal "$(cat out)" '2D 48 69 2C 20 23 31 00'
    exits 2 panelcheck encode -p ezlcd 'set_y y=300'
    shows err 'in this mode its field has one'
    exits 2 panelcheck encode -p ezlcd set_mode_standard
    shows err 'gives no code'
    exits 2 panelcheck encode -p ezlcd 'put_bitmap width=2 height=2 pixels=1,2,3'
    printf '> 49 74 01 FB 5F 01 2C\n< 3D 3D 10 00 00 00 81 48 01\n' >log
    exits 0 panelcheck decode -p ezlcd log
    equal "$(sed 's/  #.*//' out | tr '\n' ';')" '> sd_inserted;> sd_file_get_size id=1;> set_mode_extended;> set_y y=300;< card_present;< number value=16;< touch_x low=72 high=1;'
    { bytes 77 01 2C010000 && head -c 300 /dev/zero && bytes 83; } >raw
    exits 0 panelcheck decode -p ezlcd --from host raw
    shows out '# the start of sd_file_write id=1 count=300'
    equal "$(cut -c 1 out | tr -d '\n')" '>+>'
    printf 1000 >printable
    exits 0 panelcheck decode -p ezlcd --raw printable
    shows out 'set_color_rgb color=0x303030'
}

# judged STATUS LINE..: checks a log of these lines.
judged() {
    printf '%s\n' "${@:2}" >log
    exits "$1" panelcheck check -p ezlcd log
}

test_only_the_manuals_spellings_of_a_path_can_fail_a_panel() {
    local made=('> 76 01 61 2E 78 00' '< 3F 01' '> 73') path
    for path in a.x /a.x A:/a.x; do
        judged 1 "${made[@]}" "> 71 01 $(printf %s "$path" | hex) 00" '< 3F 00'
        shows out file/outcome
        judged 1 "${made[@]}" "> 79 $(printf %s "$path" | hex) 00" '< 3E'
        shows out file/listed
    done
    for path in a.x/ //a.x A:a.x; do
        judged 0 "${made[@]}" "> 71 01 $(printf %s "$path" | hex) 00" '< 3F 00'
        judged 0 "${made[@]}" "> 79 $(printf %s "$path" | hex) 00" '< 3E'
    done
    judged 0 "${made[@]}" '> 79 2A 2E 79 00' '< 3E'
}

test_what_the_manual_leaves_open_about_pins_cannot_fail_a_panel() {
    local output=('> BA 01 02' '< 32')
    judged 0 "${output[@]}" '> BA 01 0E' '< 36' '> BC 01 01 00 00' '< 36'
    judged 0 '> BA 01 03' '< 32' '> BB 01 00' '< 36'
    judged 1 '> BA 01 01' '< 32' '> BB 01 00' '< 36'
    judged 0 "${output[@]}" '> BC 01 09 27 10' '> 83' '< 38'
    judged 1 "${output[@]}" '> BC 01 09 00 64' '> 83' '< 38'
    judged 1 "${output[@]}" '> BC 01 01 27 10' '> 83' '< 38'
}

test_the_number_in_a_button_event_cannot_fail_a_panel() {
    judged 1 '> B2 01 B4 83' '< 38 46'
    shows out touch/off
    judged 0 '> B2 01 B4 B0 05 01 FF FF FF 00 00 00 10 10 83' '< 38 46'
    shows out touch/form
}
