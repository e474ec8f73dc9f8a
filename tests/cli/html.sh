# These tests cover the HTML report.

MARKUP='<img id=planted src=x onerror=alert(1)>"&lt;]]></title><script>'

count() { grep -oF -- "$2" "$1" | wc -l; }

# as_chromium_sees FILE: leaves the document, as Chromium parsed it, in the file dom.
as_chromium_sees() {
    local options=(--headless --disable-gpu --disable-background-networking --no-proxy-server
        '--host-resolver-rules=MAP * ~NOTFOUND' "--user-data-dir=$PWD/chromium")
    if ((EUID == 0)); then options+=(--no-sandbox); fi
    HOME=$PWD TMPDIR=$PWD timeout 120 chromium "${options[@]}" --dump-dom "file://$PWD/$1" >dom 2>chromium.log
}

test_a_whole_suite() {
    exits 1 panelcheck run -p unicview --target simulated --fault low-byte-signed --json r.json --html r.html
    shows r.html "<b>$(jq .summary.pass r.json)</b> verified"
    shows r.html "<b>$(jq .summary.unverified r.json)</b> unverified"
    shows r.html "<b>$(jq .summary.skip r.json)</b> skipped"
    shows r.html 'No panel took part'
    equal "$(grep -cE '^<tr class="(idle|ran|notable)"' r.html)" "$(jq '.cases | length' r.json)"
    equal "$(count r.html '<details class="entry"')" "$(jq '[.cases[] | select(.findings != [])] | length' r.json)"
    # The wrong byte is marked in the expected reply, the actual reply and the transcript.
    shows r.html '<dt>Expected</dt><dd><code class="bytes">5A A5 06 83 6F FF 01 <mark>C3</mark> D4'
    shows r.html '<dt>Actual</dt><dd><code class="bytes">5A A5 06 83 6F FF 01 <mark>C2</mark> D4'
    shows r.html '<td>panel</td><td><code class="bytes">5A A5 06 83 6F FF 01 <mark>C2</mark> D4'
    shows r.html '<td>7.3.2</td><td><code>read_vp</code>'
    shows r.html 'by section of the manual'
    shows r.html 'its times are simulated'
    ! grep -E '<script|<link|url\(|(src|href)="[^#d]' r.html || fail "it is not self-contained"
    exits 0 panelcheck report r.json -o again.html
    equal "$(sed 's|<dt>Result</dt><dd>r.json</dd>||' again.html | cksum)" "$(cksum <r.html)"
}

test_results_and_profiles_side_by_side() {
    write_three_cases
    exits 0 panelcheck run --target simulated --json a.json three.vec
    jq '.target = "port" | .simulated = false | del(.cases[0]) |
        (.cases[].transcript[] | select(.from == "panel") | .time_us) += 4000 |
        .complete = false | .stopped = "unplugged"' a.json >b.json
    printf '%s\n' '[profile]' 'protocol = unicview' 'measured = no' '[latency_us]' 'read_vp = 2500' >slow.ini
    exits 0 panelcheck report a.json b.json dgus2 slow.ini -o r.html
    grep -F '<code>at-0x0010</code>' r.html | grep -q 'pass.*absent'
    shows r.html 'Incomplete: unplugged'
    equal "$(count r.html 'No panel took part')" 1
    shows r.html '&lt; 5A A5 03 82 4F 4B'
    shows r.html '2: 4 ms, n = 2<'
    shows r.html 'profile: 2.5 ms'
    shows r.html 'slow.ini</bdi> states it: simulated or assumed'
    # Each case read a VP, and only the runner read a register.
    grep -F '<code>read_vp</code>' r.html | grep -q '3 of 3 verified.*2 of 2 verified'
    grep -F '<code>read_reg</code>' r.html | grep -q 'no case.*no case'
    exits 0 panelcheck report dgus2 -o -
    shows out '<code>write_ack</code>'
    lacks out 'id="summary"'
}

test_quirks_and_the_profile_of_a_run() {
    exits 0 panelcheck run --profile dgus2 --target simulated --fault clock-4-percent-fast --html r.html 'timer/*'
    sed -n '/id="quirks"/,/id="cases"/p' r.html >quirks
    shows quirks '<code>timer/keeps-its-rate</code>'
    shows quirks 'class="offending"'
    shows quirks '&lt; 5A A5 03 82 4F 4B'
}

test_only_real_pictures_are_embedded() {
    mkdir run
    (cd run && exits 1 panelcheck run -p ezlcd --fault pie-anticlockwise --images i --json r.json --html r.html example/pieh)
    equal "$(count run/r.html 'data:image/png')" 3
    grep -o 'alt="Actual screen" src="[^"]*' run/r.html | cut -d, -f2 | base64 -d | cmp - run/i/*-actual.png
    exits 0 panelcheck report run/r.json -o r.html
    equal "$(count r.html 'data:image/png')" 3
    local actual=(run/i/*-actual.png) difference=(run/i/*-difference.png) expected=(run/i/*-expected.png)
    exits 2 panelcheck report run/r.json -o "${actual[0]}"
    shows err 'would overwrite an input'
    echo '<svg onload="alert(1)"/>' >"${actual[0]}"
    truncate -s 5M "${expected[0]}"
    rm "${difference[0]}" && mkfifo "${difference[0]}"
    exits 0 timeout 60 panelcheck report run/r.json -o r.html
    lacks r.html 'data:image'
    shows r.html 'it is no PNG'
    shows r.html 'it is too large'
    shows r.html 'there is no such file'
}

test_fuzz_check_and_emulate_write_it() {
    exits 1 panelcheck fuzz -p unicview --target simulated --fault low-byte-signed --seed 1 --runs 20000 \
        --findings 1 --out found --html fuzz.html --json fuzz.json
    shows fuzz.html '<mark>'
    exits 1 panelcheck check -p unicview --hex '5A A5 04 83 70 00 01' --html check.html --json check.json
    shows check.html 'host, misuse:'
    bytes 5AA5 0483 7000 01 >request
    exits 1 panelcheck emulate -p unicview --listen stdio --html emulate.html --json emulate.json <request
    shows emulate.html 'class="offending"'
    exits 0 panelcheck check -p unicview --project "$ROOT/corpus/unicview/project" --html project.html --json project.json
    exits 0 panelcheck report fuzz.json check.json emulate.json project.json -o all.html
    equal "$(count all.html '<article')" 4
}

test_outputs_spare_the_inputs() {
    exits 0 panelcheck run -p unicview --json r.json vp/last
    exits 2 panelcheck report r.json -o ./r.json
    shows err 'would overwrite an input'
    exits 2 panelcheck run -p unicview --json same --html same vp/last
    exits 2 panelcheck report r.json
    echo earlier >r.html
    exits 2 panelcheck report r.json missing.json -o r.html
    equal "$(cat r.html)" earlier
}

# Makes the file $1 an ezLCD whose version string is $TEXT.
write_renamed_panel() {
    cat >"$1" <<'END'
#!/usr/bin/env bash
panelcheck emulate -p ezlcd --listen stdio 2>/dev/null |
    perl -e 'while (sysread STDIN, $_, 4096) { s/emulated/e$ENV{TEXT}/; syswrite STDOUT, $_ }'
END
    chmod +x "$1"
}

test_markup_and_control_characters_stay_text() {
    export TEXT=$MARKUP$'\e[2J\a'
    local name=${TEXT//\//} report
    write_renamed_panel "$name"
    printf '%s\n' 'protocol ezlcd' 'case version' "says $MARKUP" '> get_version' '< version text=...' \
        'case wrong' '> get_version' '< version text="x"' >"$name.vec"
    printf '%s\n' '[profile]' 'protocol = ezlcd' "about = $MARKUP" '[observed]' "; $MARKUP"$'\u009B' \
        "version = $MARKUP"$'\u009B' >"$name.ini"
    exits 1 panelcheck run --profile "$name.ini" --target simulated --target "exec:'./$name'" \
        --junit r.xml --json "$name.json" --html r.html --tap "$name.vec"
    mv out r.tap
    mv err terminal
    exits 1 panelcheck run --target simulated --json plain.json "$name.vec"
    exits 1 panelcheck diff plain.json "$name.json"
    mv out results.diff
    exits 1 panelcheck diff ezlcd "$name.ini"
    mv out profiles.diff
    # A result file may come from anywhere, so put the markup in each of its free-text members.
    jq 'walk(if type == "object" then with_entries(select(.key | IN("target", "file", "section", "says",
        "reason", "rule", "message", "field", "subject", "text")).value = env.TEXT) else . end)' \
        "$name.json" >hostile.json
    exits 1 panelcheck diff plain.json hostile.json
    mv out hostile.diff
    exits 0 panelcheck report hostile.json "$name.json" "$name.ini" -o all.html
    for report in terminal r.tap r.xml "$name.json" r.html all.html {results,profiles,hostile}.diff; do
        shows "$report" 'x1B[2J'
        ! LC_ALL=C grep -qP '[\x00-\x09\x0B-\x1F]|\xC2\x9B' "$report" || fail "$report has a control character"
    done
    shows results.diff 'B  version text="'
    xmllint --xpath 'string(//testcase[@name="version"]/failure)' r.xml | grep -qF '<img id=planted'
    equal "$(grep -cE '^(not )?ok' r.tap)" 2
    lacks r.html '<img'
    as_chromium_sees all.html
    shows dom '&lt;img id=planted src=x onerror=alert(1)&gt;"&amp;lt;]]&gt;&lt;/title&gt;&lt;script&gt;'
    shows dom '</footer>'
    # Chromium may leave a < as it is inside a quoted attribute.
    sed 's/ title="[^"]*"//g' dom >elements
    lacks elements '<img'
    lacks elements '<script'
}
