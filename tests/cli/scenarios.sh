# These tests drive a running emulator through scenario files, the control channel and the live view.

BUTTON='object set_value area=0,0,99,49 jump=2 vp=0x2001 value=0x0A14'
LABEL='object text_display page=2 vp=0x3000 at=10,100 area=10,100,400,131 color=0xF800'

# A host that answers the button's upload with "Hot", and never ends.
write_host() {
    cat >host <<'END'
#!/usr/bin/env bash
exec 3<>"$PANELCHECK_PORT"
bytes 5AA5 0381 0001 >&3
head -c 7 <&3 >/dev/null
[[ $(head -c 9 <&3 | hex) == '5A A5 06 83 20 01 01 0A 14' ]] && bytes 5AA5 0782 3000 486F 74FF >&3
exec sleep 600
END
    chmod +x host
}

play() { printf '%s\n' "$BUTTON" "$LABEL" 'within 60s' '> read_reg reg=0 count=?' "$@" >s.txt; }

test_a_scenario_taps_and_expects() {
    write_host
    play 'touch 50 25' '> write_vp vp=0x3000 words=...' 'state text[0x3000]="Hot"' \
        'ink 10 100 40 115 FF0000' 'show vp[0x3000]*2' 'screenshot "a b.png"' quit
    exits 0 panelcheck emulate -p unicview --scenario s.txt --screenshot end.png -- ./host
    equal "$(cat err)" 'vp[0x3000]=18543,29951'
    cmp 'a b.png' end.png
}

# unmet LINE MESSAGE: a scenario that ends with LINE must fail there, with MESSAGE.
unmet() {
    play 'touch 50 25' 'state text[0x3000]="Hot"' 'within 100ms' "$1" quit
    exits 1 panelcheck emulate -p unicview --scenario s.txt --json r.json -- ./host
    shows err "s.txt:8: wrong: $2"
    holds r.json '.cases[0] | .verdict == "fail" and .findings[0].line == 8'
}

test_what_does_not_come_about_fails_the_host() {
    write_host
    unmet 'state text[0x3000]="Cold"' 'text[0x3000] is "Hot", expected "Cold" (after 0.1 s)'
    unmet 'state icon[0x3001]=none' 'the page shown has nothing for icon[0x3001]'
    unmet 'pixel 0 0 FFFFFF' 'pixel 0 0 is 000000, expected FFFFFF'
    unmet '> read_reg reg=0 count=1' 'the host has not sent this; its last was > write_vp vp=0x3000'
}

test_a_scenario_hides_no_other_end() {
    printf '%s\n' 'wait 200ms' 'state picture=0' >s.txt
    exits 1 panelcheck emulate -p unicview --scenario s.txt -- sh -c 'sleep 0.5; exit 7'
    shows err 'exited with status 7'
    printf '%s\n' 'within 200ms' 'wait 200ms' 'state picture=1' >s.txt
    exits 1 panelcheck emulate -p unicview --scenario s.txt -- true
    shows err 's.txt:3: wrong: picture is 0x0000'
    printf '%s\n' 'wait 600s' >s.txt
    start_emulator --scenario s.txt
    kill "$EMULATOR"
    waits_for 1 "$EMULATOR"
    shows emulator.log 'stopped before this line was done'
    printf '%s\n' 'screenshot absent/a.png' >s.txt
    exits 2 panelcheck emulate -p unicview --scenario s.txt
    shows err 's.txt:1: absent/a.png'
}

# refused MESSAGE LINE..
refused() {
    printf '%s\n' "${@:2}" >s.txt
    exits 2 panelcheck emulate -p unicview --scenario s.txt -- touch started
    shows err "$1"
    [[ ! -e started ]]
}

test_a_bad_scenario_is_refused_before_the_host_starts() {
    refused "s.txt:2: unknown keyword 'tuch'; did you mean 'touch'" 'wait 1s' 'tuch 1 2'
    refused 's.txt:1: 480 0 is outside the screen of 480x272' 'touch 480 0'
    refused 's.txt:1: lines follow this quit' quit 'state picture=1'
    refused "s.txt:1: write 'screenshot FILE.png'" 'screenshot notes.txt'
    refused 'has no steps' '# nothing'
    refused 'this is for mise' 'protocol mise' quit
}

# sends PROTOCOL HOST-BYTES PANEL-BYTES LINE..
sends() {
    printf '%s\n' "${@:4}" >s.txt
    bytes "$2" | exits 0 panelcheck emulate -p "$1" --listen stdio --scenario s.txt
    [[ $(hex <out) == "$3"* ]] || fail "$1 sent $(hex <out)"
}

test_every_protocol_can_be_touched() {
    sends ezlcd 'B2 40' '81 48 01 82 3C 00' '> touch_protocol protocol=0x40' 'touch 200 60'
    sends mise 'AA E4 669969FF CC33C33C' 'AA 73 00 C8 00 3C CC 33 C3 3C' '> touch_on' 'touch 200 60' 'key 3'
    [[ $(hex <out) == *'AA 71 03 CC 33 C3 3C' ]]
    printf '%s\n' 'within 60s' '> set_page page=1' 'state page=1' 'show page' >s.txt
    bytes 53 EE 02 70 01 50 | exits 0 panelcheck emulate -p vlcds --listen stdio --scenario s.txt
    equal "$(cat err)" 'page=1'
}

test_a_host_test_uses_the_control_channel() {
    cat >host <<END
set -e
exec 3<>"\$PANELCHECK_PORT"
panelcheck control '$BUTTON' '$LABEL' 'touch 50 25'
head -c 9 <&3 | hex >upload
bytes 5AA5 0782 3000 1B5B 74FF >&3
panelcheck control 'within 60s' '> write_vp vp=0x3000 words=...' 'state picture=2' 'show text[0x3000]'
END
    exits 0 panelcheck emulate -p unicview --control tcp:0 -- bash host
    equal "$(cat upload)" '5A A5 06 83 20 01 01 0A 14'
    equal "$(cat out)" 'text[0x3000]="\x1B[t"'
}

# raw PORT COUNT: sends standard input to the port, and prints COUNT lines of the answer.
raw() {
    exec 4<>"/dev/tcp/127.0.0.1/$1"
    cat >&4
    head -n "$2" <&4
}

test_the_control_channel_answers_each_line() {
    start_emulator --control tcp:0
    local channel
    channel=$(sed -n 's/.*control channel is //p' emulator.log)
    export PANELCHECK_CONTROL=$channel
    exits 1 panelcheck control 'within 0s' 'state picture=5' 'set picture=5'
    shows err 'state picture=5: picture is 0x0000, expected 0x0005'
    exits 2 panelcheck control 'touch 999 0'
    shows err 'outside the screen'
    printf 'SET picture=4\r\n\n# note\nshow picture\nnonsense\n' | raw "${channel##*:}" 5 | cut -c-30 >out
    equal "$(tr '\n' '|' <out)" "ok|ok|ok|ok picture=4|error: unknown keyword 'nonsen|"
    printf 'POST / HTTP/1.1\r\n\r\nset picture=9\n' | raw "${channel##*:}" 9 >out || true
    exits 0 panelcheck control 'show picture' quit
    equal "$(cat out)" 'picture=4'
    waits_for 0 "$EMULATOR"
    exits 2 env -u PANELCHECK_CONTROL panelcheck control quit
}

status_of() { curl --noproxy '*' -s -o body -w '%{http_code}' "$@"; }

test_the_view_answers_only_its_own_page() {
    start_emulator --view
    local url
    url=$(sed -n 's/.*view is at //p' emulator.log)
    equal "$(status_of "${url}screen.png")" 200
    equal "$(head -c 24 body | tail -c 8 | hex)" '00 00 01 E0 00 00 01 10'
    equal "$(status_of -X POST "${url}press?x=479&y=271")" 200
    equal "$(status_of -X POST "${url}press?x=480&y=0")" 400
    equal "$(status_of -X POST "${url}key?key=0")" 400
    equal "$(status_of -X POST -H 'Origin: http://other.test' "${url}release")" 403
    equal "$(status_of -H 'Host: other.test' "${url}news")" 403
    equal "$(status_of "${url}view.c")" 404
    exits 3 panelcheck emulate -p unicview --view-port "$(tr -dc 0-9 <<<"${url##*:}")"
    shows err 'cannot listen on 127.0.0.1'
}

# webdriver PATH JSON: prints the value that Chromium gives back.
webdriver() { curl --noproxy '*' -s -d "$2" "$DRIVER/$1" | jq -c .value; }
in_page() { webdriver execute/sync "$(jq -n --arg script "return $1" '{$script, args: []}')"; }
is_true() { [[ $(in_page "$1") == true ]]; }

# chromedriver picks a free IPv6 port, and exits if the IPv4 port of that number is in use, so retry.
start_chromedriver() {
    for _ in $(seq 10); do
        : >driver.log
        HOME=$PWD TMPDIR=$PWD chromedriver --port=0 >>driver.log 2>&1 &
        eventually grep -qE 'successfully on port|Exiting' driver.log
        if grep -q 'successfully on port' driver.log; then return; fi
    done
    fail "chromedriver found no port"
}

open_in_chromium() {
    start_chromedriver
    DRIVER=http://127.0.0.1:$(sed -n 's/.*successfully on port \([0-9]*\).*/\1/p' driver.log)
    DRIVER+=/session/$(webdriver session '{"capabilities": {"alwaysMatch": {"goog:chromeOptions": {"args": [
        "--headless", "--no-sandbox", "--disable-gpu", "--window-size=1200,600", "--no-proxy-server",
        "--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
        ]}}}}' | jq -r .sessionId)
    AT_EXIT=(curl --noproxy '*' -s -o /dev/null -X DELETE "$DRIVER")
    export AT_EXIT
    webdriver url "{\"url\": \"$1\"}" >/dev/null
}

pixel_in_page() {
    echo "(() => { const paper = new OffscreenCanvas(1, 1).getContext('2d');
        paper.drawImage(document.getElementById('screen'), -$1, -$2);
        return paper.getImageData(0, 0, 1, 1).data.join(); })()"
}

test_a_click_in_chromium_is_a_touch() {
    printf '%s\n' 'object set_value area=398,158,402,162 jump=2 vp=0x2001 value=0x0A14' \
        'object graphics page=2 vp=0x100 area=0,0,99,99' 'set vp[0x100]=4,1,0,0,99,99,0x07E0' >objects.txt
    start_emulator --view --scenario objects.txt --listen pty:panel
    open_in_chromium "$(sed -n 's/.*view is at //p' emulator.log)"
    eventually is_true "$(pixel_in_page 5 5) == '0,0,0,255'"
    in_page "document.getElementById('screen').getBoundingClientRect()" >box
    webdriver actions "$(jq '{actions: [{type: "pointer", id: "mouse", actions: [
        {type: "pointerMove", x: (.left + 400 | ceil), y: (.top + 160 | ceil)},
        {type: "pointerDown", button: 0}, {type: "pointerUp", button: 0}]}]}' box)" >/dev/null
    equal "$(head -c 9 panel | hex)" '5A A5 06 83 20 01 01 0A 14'
    eventually is_true "$(pixel_in_page 5 5) == '0,255,0,255'"
    bytes 5AA5 0380 EB D5 >panel
    eventually is_true "document.getElementById('findings').textContent.includes('55 to 5D, not D5')"
    is_true "document.getElementById('traffic').textContent.includes('< vp_data vp=0x2001 count=1 words=2580')"

    PROTOCOL=ezlcd start_emulator --view --listen pty:other
    webdriver url "{\"url\": \"$(sed -n 's/.*view is at //p' emulator.log)\"}" >/dev/null
    printf '\x2D<b>bold</b>\0' >other
    eventually is_true "document.getElementById('traffic').textContent.includes('<b>bold</b>')"
    is_true "document.querySelector('b') === null"
}
