# These tests read the reports back with the tools that CI systems use.

write_mixed_cases() {
    cat >"${1:-t.vec}" <<END
protocol unicview
case passes
  > read_vp vp=0 count=1
  < vp_data vp=0 words=0
case fails
  spec 7.3.2
  says <b>"A" & ]]> $(printf '\033')[31m</b>
  > read_vp vp=0 count=1
  < vp_data vp=0 words=1
case quirky
  evidence assumed
  > read_vp vp=0 count=1
  < vp_data vp=0 words=1
case unseen
  > write_vp vp=0 words=1
case skipped
  needs variant=miniad
  silence
END
}

test_the_terminal_counts_each_verdict() {
    write_mixed_cases
    exits 1 panelcheck run t.vec --write-baseline known
    grep -E '^5 cases in ' out >summary
    for verdict in pass fail quirk unverified skip; do shows summary " 1 $verdict"; done
    exits 0 panelcheck run t.vec --baseline known
    shows out ' 1 xfail'
}

test_junit() {
    write_mixed_cases
    exits 1 panelcheck run t.vec --junit r.xml
    equal "$(xmllint --xpath 'concat(//testsuite/@tests, //@failures, //@errors, //@skipped)' r.xml)" 5103
    equal "$(xmllint --xpath 'string(//testcase[@name="unseen"]/skipped/@message)' r.xml)" \
        'unverified: no reply shows the effect'
    xmllint --xpath 'string(//failure)' r.xml >text
    shows text '<b>"A" & ]]> \x1B[31m</b>'
    exits 1 panelcheck run t.vec --junit - --strict
    equal "$(xmllint --xpath 'count(//failure)' out)" 2
}

test_tap() {
    write_mixed_cases
    exits 1 panelcheck run t.vec --tap
    mv out r.tap
    exits 1 prove --exec cat r.tap
    shows out 'Failed test:  2'
    shows out 'less 3 skipped subtests'
    lacks out 'Parse errors'
}

test_json() {
    write_mixed_cases
    exits 1 panelcheck run t.vec --json r.json --set header=aabb
    holds r.json '.format == "panelcheck-result" and .version == 1 and .complete'
    holds r.json '.protocols[0].settings.header == "AABB"'
    equal "$(verdicts r.json)" 'pass fail quirk unverified skip'
    holds r.json '.cases[1].findings[0] | .line == 9 and .field == "words[0]" and .offset == 8 and
        .expected == "AA BB 06 83 00 00 01 00 01" and .actual == "AA BB 06 83 00 00 01 00 00"'
    holds r.json '.cases[0].transcript[:2] | map(.from + " " + .bytes) ==
        ["host AA BB 04 83 00 00 01", "panel AA BB 06 83 00 00 01 00 00"]'
}

test_a_hostile_file_name_stays_text() {
    local name=$'a<&"\e[2J\xff\n.vec'
    write_mixed_cases "$name"
    exits 1 panelcheck run "$name" --json r.json --junit r.xml
    xmllint --noout r.xml
    holds r.json '.cases[0].file == "a<&\"\\x1B[2J\\xFF\\x0A.vec"'
    lacks out $'\e'
}

test_colour_and_progress_only_on_a_terminal() {
    exits 0 panelcheck run 'vp/*'
    lacks out $'\e'
    shows out '7.3.2 Read VPs'
    TERM=xterm NO_COLOR='' script -qec "panelcheck run vp/last" tty.log >out </dev/null
    shows out $'\e[32mpass'
    shows out '[1/1] vp/last'
    TERM=xterm NO_COLOR=1 script -qec "panelcheck run vp/last" tty.log >out </dev/null
    lacks out $'\e[32m'
}

test_the_repeat_command_repeats() {
    write_mixed_cases "it's.vec"
    exits 1 panelcheck run "it's.vec" --set crc=both --junit r.xml
    exits 1 sh -c "$(sed -n 's/^ *repeat: //p' out | head -n 1)"
    shows out '1 case in'
    shows out 'expected  5A A5 08 83'
}

test_baseline() {
    write_mixed_cases
    exits 1 panelcheck run t.vec --write-baseline known
    shows known 'unicview fails  # words[0] is 0x0000'
    lacks known quirky
    exits 0 panelcheck run t.vec --baseline known --json r.json --tap
    equal "$(verdicts r.json)" 'pass xfail quirk unverified skip'
    shows out 'not ok 2 - unicview fails # TODO'
    exits 1 panelcheck run t.vec --baseline known --strict

    printf 'PASSES # a note\r\ngone\r\n' >>known
    exits 1 panelcheck run t.vec --baseline known --json r.json
    equal "$(verdicts r.json)" 'xpass xfail quirk unverified skip'
    shows err 'known:5: warning: there is no case gone'

    # A partial run removes the cases that now pass, and keeps those that it did not run.
    exits 0 panelcheck run t.vec passes --write-baseline known
    lacks known passes
    shows known 'unicview fails'

    echo 'three words here' >bad
    exits 2 panelcheck run t.vec --baseline bad
    shows err "bad:1: write 'PROTOCOL CASE-ID'"
}

test_a_report_never_costs_an_earlier_file() {
    write_mixed_cases
    exits 2 panelcheck run --json t.vec
    shows t.vec 'case passes'
    exits 2 panelcheck run --json nowhere/r.json
    equal "$(cat out)" ''
    exits 2 panelcheck run --json r --junit r
    echo 'earlier: not a baseline' >r.json
    exits 2 panelcheck run --write-baseline r.json
    # The size limit stands in for a full disk.
    exits 2 bash -c "trap '' XFSZ; ulimit -f 16; panelcheck run -p unicview --json r.json | tail -n 1; \
        exit \${PIPESTATUS[0]}"
    shows err 'r.json: cannot write: File too large'
    equal "$(cat r.json*)" 'earlier: not a baseline'
}

test_a_report_cannot_be_named_twice() {
    exits 2 panelcheck run -p unicview vp/last --html a.html --html b.html
    shows err '--html is given twice'
}
