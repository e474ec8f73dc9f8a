# These tests cover the MIS-E as a target of run, with and without an operator, and as an emulator.
export PROTOCOL=mise
EMULATE='exec:panelcheck emulate -p mise --listen stdio 2>/dev/null'

test_without_an_operator_drawing_is_never_a_pass() {
    start_emulator --listen pty:port
    exits 0 panelcheck run -p mise --target port --strict --json r.json
    holds r.json '.summary.pass >= 3 and .summary.unverified >= 40'
    holds r.json '[.cases[] | select(.verdict == "pass") | .section] | all(test("^(2|3|4\\.1$)"))'
    exits 3 panelcheck run -p mise --target 'exec:cat >/dev/null' --set ready_ms=300
    shows err 'the framing (8N2)'
    exits 3 panelcheck run -p mise --target exec:cat
    shows err 'comes straight back'
}

test_a_framed_version_is_accepted_without_being_announced() {
    printf '%s\n' 'case twice' '> handshake' '< version bytes=?' '> handshake' '< version bytes=?' >h.vec
    gives 0 pass panelcheck run -p mise h.vec --target "$EMULATE --set handshake=framed" --strict
}

test_the_operator_is_shown_the_picture_and_the_answer_is_kept() {
    local id
    for id in right wrong unsure unanswered; do
        printf '%s\n' "case $id" '> set_palette fg=0xFFFF bg=0xF800' '+ clear_screen' \
            'pixel 0 0 FF0000' 'pixel 1 1 FF0000'
    done >look.vec
    printf 'what?\nYes\r\nn\nskip\n' >answers
    exits 1 panelcheck run -p mise look.vec --target "$EMULATE" --operator --json r.json <answers
    equal "$(verdicts r.json)" 'pass fail unverified unverified'
    holds r.json '[.cases[].operator[].answer] == ["yes", "no", "none", "none"]'
    shows err 'Picture: panelcheck-images/mise+right+4-expected.png'
    printf 'case a\n> set_palette fg=0 bg=0xF800\n+ clear_screen\nimage %s\n' \
        panelcheck-images/mise+right+4-expected.png >same.vec
    gives 0 pass panelcheck run -p mise same.vec
}

test_the_operator_is_asked_for_touches() {
    printf '%s\n' 'case tap' '> touch_on' 'touch 100 50' '< touched x=80..120 y=30..70' \
        'case beep' '> beep time=100' 'state buzzer=1' 'ask Did it beep?' >touch.vec
    # The emulator answers handshakes, and the test sends the touch report through a fifo.
    mkfifo touches answers
    local panel='exec:(cat touches &) ; panelcheck emulate -p mise --listen stdio'
    panelcheck run -p mise touch.vec --target "$panel" --operator --json r.json <answers >out 2>err &
    local runner=$!
    exec 3>answers
    eventually grep -q 'Tap the screen at 100 50' err
    bytes AA 73 0066 0030 CC33C33C >touches
    printf '\ny\n' >&3
    waits_for 0 $runner
    equal "$(verdicts r.json)" 'pass pass'
    exits 0 panelcheck run -p mise touch.vec --target "$EMULATE" --json r.json
    equal "$(verdicts r.json)" 'skip unverified'
}

test_a_case_that_needs_an_operator_is_not_touched_through_the_channel() {
    local run=(panelcheck run -p mise hand.vec --target "$EMULATE --control fd" --control fd)
    printf '%s\n' 'case by-hand' 'needs operator' '> touch_on' 'touch 100 50' 'silence all' >hand.vec
    gives 0 skip "${run[@]}"
    shows out 'needs --operator'
    echo | gives 0 pass "${run[@]}" --operator
    shows err 'Tap the screen at 100 50'
    gives 1 fail panelcheck run -p mise hand.vec
}

# write_screen_case ID MESSAGE..: prints a case that compares the whole screen with the oracle's.
write_screen_case() {
    printf '%s\n' "case $1" '> set_palette fg=0xFFE0 bg=0x001F' '> clear_screen'
    printf '> %s\n' "${@:2}"
    printf '%s\n' 'wait 1s' screen
}

test_a_wrong_pixel_fails_only_where_the_manual_fixes_it() {
    local fill='fill_boxes corners=20,20,99,99' outside='draw_points points=800,0'
    {
        write_screen_case inside "$fill"
        write_screen_case clipped "$fill" "$outside"
        write_screen_case cleared-since "$outside" clear_screen "$fill"
        write_screen_case swapped 'fill_boxes corners=99,99,20,20'
    } >fills.vec
    gives 1 'fail quirk fail quirk' panelcheck run -p mise fills.vec --control fd \
        --target "$EMULATE --control fd --fault fill-one-row-short"

    cp -r "$ROOT/corpus/mise/project" ours
    cp -r ours theirs
    cp ours/5-quarters.png theirs/10-window.png
    cp ours/2-blue.png theirs/0-red.png
    local bottom='picture_bottom picture=2 x=0 y=0' cut='cut_picture layer=0xFF picture=10 x=0 y=0'
    {
        write_screen_case cyan "$bottom" "$cut left=0 top=0 right=9 bottom=9"
        write_screen_case black "$bottom" "$cut left=100 top=80 right=109 bottom=89"
        write_screen_case still 'slide_show layer=0xFF loops=0 interval=8 x=0 y=0 pictures=0,1'
        write_screen_case ended 'slide_show layer=0xFF loops=1 interval=8 x=0 y=0 pictures=1,0'
    } >pictures.vec
    gives 1 'fail quirk fail quirk' panelcheck run -p mise pictures.vec --control fd --project ours \
        --target "$EMULATE --control fd --project theirs"
}

test_a_host_that_overruns_the_fifo_is_told() {
    for _ in $(seq 40); do bytes AA 52 CC33C33C; done >burst
    exits 1 panelcheck emulate -p mise --listen stdio --strict --set frame_us=1000000 <burst
    shows err 'BUSY is low'
    shows err 'the FIFO holds 24 frames, so this one is lost'
    shows err '17 findings'
    { head -c 126 burst && bytes AA 00 CC33C33C; } >short
    exits 0 panelcheck emulate -p mise --listen stdio --strict --set frame_us=1000000 <short
    equal "$(hex <out)" 'AA 10'
}

test_the_emulator_names_field_faults() {
    bytes 00 CC33C33C AA 00 CC33C33C >commands
    exits 1 panelcheck emulate -p mise --listen stdio <commands
    equal "$(hex <out)" 'AA 10'
    shows err 'no header AA'
    { bytes AA 54 && printf 'x%.0s' $(seq 251) && bytes CC33C33C; } >commands
    exits 1 panelcheck emulate -p mise --listen stdio <commands
    shows err 'past the limit of 250 bytes'
    bytes AA 52 CC33C33C >commands
    exits 1 panelcheck emulate -p mise --listen stdio --set boot_ms=60000 <commands
    shows err 'send handshakes until it answers'
    bytes AA 52 >commands
    exits 1 panelcheck emulate -p mise --listen stdio <commands
    shows err 'the tail CC 33 C3 3C is missing'
}

test_a_new_baud_rate_is_followed() {
    printf '%s\n' 'case fast' 'undo configure display=0 rate=7 options=0' \
        '> configure display=0 rate=15 options=0' '> handshake' '< version bytes=?' >baud.vec
    start_emulator --listen pty:port
    exits 0 panelcheck run -p mise baud.vec --target port
    shows out 'sets and saves the baud rate'
    gives 0 pass panelcheck run -p mise baud.vec --target port --allow hazardous
    equal "$(stty -F port -a | grep -o ' cstopb')" ' cstopb'
}

# In GBK, the second character is also valid as UTF-8.
test_chinese_text_reads_the_same_however_it_was_saved() {
    local encoding
    printf 'protocol mise\ncase a\n> text_16 x=0 y=0 text="\xE4\xB8\xAD\xE9\x9A\x86"\n' >saved
    for encoding in UTF-8 UTF-16 GBK; do
        iconv -f UTF-8 -t $encoding saved >a.vec
        exits 0 panelcheck run a.vec --json r.json
        holds r.json '.cases[0].transcript[0].bytes == "AA 54 00 00 00 00 D6 D0 C2 A1 CC 33 C3 3C"'
    done
}
