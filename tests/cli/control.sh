# These tests drive targets through a control channel, and check what a bad channel leads to.

# on PROTOCOL [OPTION].. sets ON to the options that run against an emulator in virtual time.
on() { ON=(-p "$1" --control fd --target "exec:panelcheck emulate -p $* --listen stdio --control fd 2>/dev/null"); }

write_box_case() {
    cat >box.vec <<'VECTOR'
protocol unicview
case before
  > write_vp vp=0x0010 words=7
  > read_vp vp=0x0010 count=1
  < vp_data vp=0x0010 words=7
case box
  object graphics page=0 vp=0x0100 area=0,0,99,99
  > write_reg reg=0x03 values=0,0
  > write_vp vp=0x0100 words=4,1,10,10,20,20,0xF800,0xFF00
  wait 250ms
  area 10 10 20 20 FF0000
case tap
  object set_value page=0 area=100,100,200,200 vp=0x0200 value=9
  touch 150 150
  wait 250ms
  state vp[0x0200]=9,0
VECTOR
}

# Starts an emulator in real time, and sets CHANNEL to the address of its control channel.
start_real_time_emulator() {
    start_emulator --listen tcp:0 --control tcp:0 "$@"
    CHANNEL=$(sed -n 's/.*the control channel is //p' emulator.log)
}

test_objects_touches_and_screens_are_decided() {
    write_box_case
    on unicview
    gives 0 'pass pass pass' panelcheck run "${ON[@]}" --allow hazardous box.vec
    sed -i 's/10 10 20 20 FF0000/10 10 21 20 FF0000/; s/=9,0/=9,1/' box.vec
    gives 1 'pass fail fail' panelcheck run "${ON[@]}" --allow hazardous box.vec
    shows out 'pixel 21 10 is 000000, expected FF0000'
    shows out 'vp[0x0200], value 1, is 0x0000, expected 0x0001'
}

test_a_project_is_replaced_only_if_allowed() {
    write_box_case
    on unicview
    gives 0 'pass skip skip' panelcheck run "${ON[@]}" box.vec
    holds result.json '.cases[1].reason | contains("--allow hazardous")'
}

test_the_channel_may_be_tcp_or_a_serial_port() {
    write_box_case
    start_real_time_emulator
    local run=(panelcheck run box.vec --target "$PORT" --allow hazardous --time-scale 2)
    gives 0 'pass pass pass' "${run[@]}" --control "$CHANNEL"
    # The recorder joins a pty to the socket, and passes on whatever comes.
    panelcheck record -p unicview --listen pty:channel --target "$CHANNEL" >/dev/null 2>&1 &
    eventually test -e channel
    gives 0 'pass pass pass' "${run[@]}" --control channel,921600
}

test_the_users_project_is_put_back() {
    write_box_case
    mkdir mine temporary
    bytes 12 34 >mine/22_ram.bin
    echo 'R2=04' >mine/CONFIG.txt
    start_real_time_emulator --project mine
    TMPDIR=$PWD/temporary gives 0 'pass pass pass' panelcheck run box.vec --target "$PORT" \
        --control "$CHANNEL" --project mine --allow hazardous --time-scale 2
    equal "$(panelcheck control --control "$CHANNEL" 'show vp[0]')" 'vp[0x0000]=4660'
    equal "$(ls temporary)" ''
}

test_a_case_names_the_line_that_it_lacks() {
    write_box_case
    printf '%s\n' 'case cut' power 'case long' 'needs control advance' 'wait 3600s' 'case touch' 'touch 1 1' \
        'case state' 'state backlight=64' 'case screen' 'pixel 1 1 000000' >>box.vec
    gives 0 'pass skip skip skip skip skip unverified unverified' panelcheck run box.vec --allow hazardous \
        --target 'exec:panelcheck emulate -p unicview --listen stdio' --control 'exec:read -r _; echo ok camera; cat'
    holds result.json '[.cases[1:][].reason | [scan("\u0027([a-z]+)\u0027")[]] | join(" ")] ==
        ["project", "press release project", "power", "advance", "press release", "show", "pixels"]'
}

test_a_refusal_skips_the_case_or_leaves_it_unverified() {
    write_box_case
    printf '%s\n' 'case state' 'state backlight=64' 'case touch' 'touch 1 1' 'silence all' >>box.vec
    gives 0 'pass skip skip unverified skip' panelcheck run box.vec --allow hazardous \
        --target 'exec:panelcheck emulate -p unicview --listen stdio' \
        --control 'exec:read -r _; printf "OK Show project press release\r\n"; while read -r _; do echo "error: not today"; done'
    holds result.json '.cases[1:][].reason | endswith("not today")'
}

test_a_memory_is_read_word_by_word_from_a_target_that_needs_it() {
    printf '%s\n' 'protocol unicview' 'case right' 'state vp[4]=4,5,6' 'case wrong' 'state vp[4]=4,5,7' >words.vec
    cat >rig <<'RIG'
read -r _ && echo ok show
while IFS='[]' read -r _ index count; do
    if [ -n "$count" ] && [ "$1" = refuses ]; then echo 'error: what?'; else echo "ok vp[$index]=$((index))"; fi
done
RIG
    local habit
    for habit in refuses ignores; do
        gives 1 'pass fail' panelcheck run words.vec --target 'exec:panelcheck emulate -p unicview --listen stdio' \
            --control "exec:sh rig $habit"
    done
}

test_hours_pass_at_once_and_a_slow_tick_cannot_hide() {
    cat >tick.vec <<'VECTOR'
protocol unicview
case tick
  > write_reg reg=0x4A values=0x03,0xE8
  wait 400ms
  > read_reg reg=0x4A count=2
  < reg_data reg=0x4A values=?,?
VECTOR
    gives 0 pass panelcheck run tick.vec --time-scale 3 \
        --target 'exec:panelcheck emulate -p unicview --listen stdio --fault tick-5-ms'
    on unicview --fault tick-5-ms
    gives 1 fail panelcheck run tick.vec --time-scale 3 "${ON[@]}"
    printf '%s\n' 'case hours' power 'wait 3600s' 'wait 3600s' '> read_reg reg=0x0C count=3' \
        '< reg_data reg=0x0C values=0,2,0' >>tick.vec
    on unicview
    gives 0 'pass pass' panelcheck run tick.vec "${ON[@]}"
    holds result.json '.cases[1].waited_us >= 7.2e9'
}

test_a_power_cut_clears_ram() {
    printf '%s\n' 'protocol unicview' 'case cut' '> write_vp vp=0x0010 words=7' power \
        '> read_vp vp=0x0010 count=1' '< vp_data vp=0x0010 words=0' >cut.vec
    on unicview
    gives 0 pass panelcheck run cut.vec "${ON[@]}"
    gives 0 pass panelcheck run cut.vec
    # This rig answers, but its relay is not connected.
    gives 1 fail panelcheck run cut.vec --target 'exec:panelcheck emulate -p unicview --listen stdio' \
        --control 'exec:while read -r _; do echo ok power; done'
}

test_a_hung_target_is_restarted() {
    printf '%s\n' 'protocol unicview' 'case hangs' '> read_reg reg=0xFF count=1' '< reg_data reg=0xFF values=?' \
        'case after' '> read_vp vp=1 count=1' '< vp_data vp=1 words=?' >hang.vec
    on unicview --fault last-register-hangs
    gives 1 'fail pass' panelcheck run hang.vec "${ON[@]}"
    holds result.json '.complete and any(.cases[0].findings[]; .kind == "lost")'
}

# breaks HELLO ANSWER MESSAGE: a helper answers hello and then each other line so. The run must end
# with this message and exit code 3, and with nothing held against the panel.
breaks() {
    printf '%s\n' 'protocol unicview' 'case first' '> read_vp vp=1 count=1' '< vp_data vp=1 words=?' \
        'case second' 'state backlight=64' 'case third' 'silence' >three.vec
    exits 3 panelcheck run three.vec --json r.json --junit r.xml \
        --target 'exec:panelcheck emulate -p unicview --listen stdio' \
        --control "exec:read -r _; echo $1; while read -r _; do $2; done"
    shows err 'the control channel failed'
    shows err "$3"
    lacks err $'\e'
    holds r.json '(.complete | not) and (.cases | length == 3) and all(.cases[]; .verdict | IN("pass", "skip"))'
    xmllint --noout r.xml
}

test_a_channel_that_closes_or_talks_nonsense() {
    breaks 'ok show' 'exit 5' 'exited with status 5'
    equal "$(verdicts r.json)" 'pass skip skip'
    breaks 'ok show' "printf '\\033[2Jwhat\\n'" "it answered '\\x1B[2Jwhat'"
    breaks 'ok show' 'echo ok' "'ok KEY=VALUE'"
    breaks 'ok show' 'echo ok buzzer=64' "'ok KEY=VALUE'"
    breaks 'ok show' 'echo ok backlight=bright' 'bright'
    breaks 'ok show' "echo 'ok backlight=?'" 'backlight=?'
    breaks 'ok show' 'cat /dev/zero' 'longer than 256 KiB'
    breaks 'welcome' 'echo ok' "at 'hello'"
    breaks 'error: no' 'echo ok' "must take 'hello'"
    breaks 'ok advance' 'echo ok soon' "'ok EMITTED'"
    breaks 'ok advance' 'echo error: no' "it listed 'advance'"
}

test_pixels_are_bounded() {
    breaks 'ok pixels' 'echo ok 100000 100000 rgb888' '1 to 4096 pixels'
    breaks 'ok pixels' 'echo ok 0 10 rgb888' '1 to 4096 pixels'
    breaks 'ok pixels' 'echo ok 2 2 yuv' "not 'yuv'"
    breaks 'ok pixels' 'echo ok 2 2' 'WIDTH HEIGHT FORMAT'
    breaks 'ok pixels' "printf 'ok 1 1 rgb888\\nabcd'" 'more bytes came'
    breaks 'ok pixels' "printf 'ok 9 9 rgb888\\nabcd'; exit" 'exited with status 0'
}

test_a_channel_that_hangs() { breaks 'ok show' 'sleep 600' 'no answer came within 10 s'; }

test_a_count_of_bytes_that_never_come() { breaks 'ok advance' 'echo ok 5000' 'bytes have come on the main link'; }

test_the_panel_is_put_back_when_the_channel_breaks() {
    printf '%s\n' 'protocol unicview' 'case c' 'keep read_vp vp=5 count=1' '> write_vp vp=5 words=1' \
        'state backlight=64' >keep.vec
    start_real_time_emulator
    panelcheck control --control "$CHANNEL" 'set vp[5]=77'
    gives 3 skip panelcheck run keep.vec --target "$PORT" --control 'exec:read -r _; echo ok show; read -r _'
    equal "$(panelcheck control --control "$CHANNEL" 'show vp[5]')" 'vp[0x0005]=77'
}

test_each_pixel_format_is_read_and_gives_the_screens_size() {
    printf '%s\n' 'protocol mise' 'case c' 'pixel 0 0 FF0000' 'pixel 1 0 0000FF' >two.vec
    local format hex status
    for format in 'rgb888 FF00000000FF 0' 'rgb565le 00F81F00 0' 'rgb565be F800001F 0' 'rgb565be 00F81F00 1'; do
        read -r format hex status <<<"$format"
        bytes "$hex" >screen
        exits "$status" panelcheck run two.vec --json r.json --target 'exec:panelcheck emulate -p mise --listen stdio' \
            --control "exec:read -r _; echo ok pixels; while read -r _; do echo ok 2 1 $format; cat screen; done"
        holds r.json '(.cases[0].verdict | IN("pass", "fail")) and .protocols[0].settings.width == "2"'
    done
}

test_mistakes_in_the_options() {
    exits 2 panelcheck run -p mise --control fd
    shows err 'needs a --target'
    exits 2 panelcheck run -p mise --target tcp:127.0.0.1:1 --control fd
    shows err 'needs --target exec:'
    exits 2 panelcheck run -p mise --target exec:true --control gdb:127.0.0.1:1
    shows err 'needs --framebuffer'
    exits 2 panelcheck run -p mise --target exec:true --control gdb:127.0.0.1:1 --framebuffer 0x2000,rgb
    shows err "not 'rgb'"
    exits 2 panelcheck run -p mise --target exec:true --control gdb:127.0.0.1:1 --framebuffer lcd,rgb888
    shows err 'ADDRESS,FORMAT'
    exits 2 panelcheck run -p mise --target exec:true --control fd --framebuffer 0,rgb888
    shows err 'needs --control gdb:'
    exits 2 panelcheck run -p mise --target exec:true --control tcp:80
    shows err 'tcp:HOST:PORT'
    exits 2 panelcheck emulate -p mise --listen stdio --control fd
    shows err 'PANELCHECK_CONTROL_FD is not set'
    exits 3 panelcheck run -p mise --target 'exec:exit 4' --control fd
    shows err 'exited with status 4'
}

test_the_emulator_counts_bytes_and_keeps_its_clock_still() {
    perl -MSocket -MFcntl -MIPC::Open2 -e '
        socketpair my $ours, my $theirs, AF_UNIX, SOCK_STREAM, 0; fcntl $theirs, F_SETFD, 0;
        $ENV{PANELCHECK_CONTROL_FD} = fileno $theirs;
        open2 my $from, my $to, qw(panelcheck emulate -p unicview --listen stdio --control fd);
        sub ask { syswrite $ours, "$_[0]\n"; print scalar <$ours> }
        ask "hello";
        syswrite $to, pack "H*", "5AA5038002645AA503810101";
        ask "advance 0 12"; sleep 2; ask "show buzzer";
        ask "advance 990000 12"; ask "show buzzer"; ask "advance 20000 12"; ask "show buzzer";
        ask "power"; ask "advance 1 12"; ask "advance 1"; ask "project nowhere"; ask "touch 1 1"' >answers
    equal "$(cut -c1-24 answers | paste -sd '|')" \
        "ok pixels press release |ok 7|ok buzzer=1|ok 7|ok buzzer=1|ok 7|ok buzzer=0|ok|ok 7|error: write 'advance MI|error: nowhere: cannot r|ok"
    shows answers advance
    start_real_time_emulator
    exits 0 panelcheck control --control "$CHANNEL" hello
    lacks out advance
    exits 2 panelcheck control --control "$CHANNEL" 'advance 1 0'
}

# decides PROTOCOL: the emulator passes the whole suite, and nearly all documented cases are decided.
decides() {
    local decided applying
    on "$1"
    exits 0 panelcheck run "${ON[@]}" --allow hazardous --strict --json r.json
    read -r decided applying < <(jq -r -f "$ROOT/tests/decided.jq" r.json)
    ((decided * 100 >= applying * 95)) || fail "$1: only $decided of $applying cases are decided"
}

test_the_unicview_suite_is_decided() { decides unicview; }
test_the_modbus_suites_are_decided() { decides unicview-modbus-slave && decides unicview-modbus-master; }
test_the_ezlcd_suite_is_decided() { decides ezlcd; }
test_the_mise_suite_is_decided() { decides mise; }
test_the_vlcds_suite_is_decided() { decides vlcds; }

test_each_fault_that_the_wire_does_not_show_is_caught() {
    local protocol fault shows case verdict screen count=0
    for protocol in $(panelcheck list | cut -f 1); do
        while read -r fault shows case; do
            verdict=$([[ $shows == quirk ]] && echo quirk || echo fail)
            screen=()
            # A whole disc of a radius above 255 does not fit the default screen.
            if [[ $case == shape/radius-high-byte ]]; then screen=(--set width=600 --set height=600); fi
            on "$protocol" --fault "$fault" "${screen[@]}"
            gives 1 "$verdict" panelcheck run "${ON[@]}" "${screen[@]}" --allow hazardous --strict "$case"
            count=$((count + 1))
        done < <(awk '$1 == "fault" { fault = $2 } $1 == "shows" { shows = $2 }
            $1 == "caught-by" && shows != "wire" { print fault, shows, $2 }' "$ROOT/corpus/$protocol/faults.txt")
    done
    ((count >= 44))
}

test_a_probe_finds_no_quirk_in_the_emulator_and_does_find_a_real_one() {
    local protocol options=(--allow hazardous --thorough --repeat 1 -o panel.ini)
    for protocol in unicview-modbus-slave mise vlcds; do
        on "$protocol"
        exits 0 panelcheck probe "${ON[@]}" "${options[@]}"
        cat out err | grep -q ', 0 of [1-9][0-9]* cases differ'
    done
    on vlcds --set waking_touch=ignored
    exits 0 panelcheck probe "${ON[@]}" "${options[@]}"
    shows panel.ini 'backlight/waking-touch-acts'
}
