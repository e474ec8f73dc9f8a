# These tests check that a failed allocation or write gives an error, and leaves each file complete or unchanged.
# FAILURES=all tries every allocation, rather than a spread of them.

# Removes the times, which differ from one run to the next.
without_times() { sed -E 's/("(duration_us|time_us)": |time="|in )[0-9.]+( (s|ms|µs))?/\1/g' "$@"; }

# check_files EXIT-CODE WHEN: compares work/ with sound/, which holds the files of a run with no failure.
check_files() {
    local file
    for file in work/*; do
        [[ -e sound/${file#work/} ]] || fail "$2: $file is left over"
        if [[ $(head -c 8 "$file" | tr -d '\0') == earlier ]]; then
            (($1 == 2)) || fail "$2: $file was not written, yet the exit code is $1"
        elif [[ $file != *.pcap ]]; then
            cmp -s <(without_times "$file") <(without_times "sound/${file#work/}") || fail "$2: $file is damaged"
        fi
    done
}

prepare_work() {
    local file
    rm -rf work
    mkdir work
    for file in "${OUTPUTS[@]}"; do echo earlier >"work/$file"; done
}

# survives allocation|write ARGUMENT..: repeats the command, failing a different call each time. The
# command writes the files in OUTPUTS under work/.
survives() {
    local kind=$1 sound=0 status total step at errors=0
    shift
    prepare_work
    FAIL=$kind FAIL_COUNT=count failing-panelcheck "$@" <"${INPUT:-/dev/null}" >out 2>err || sound=$?
    ((sound <= 1)) || fail "exit $sound with nothing failing"
    rm -rf sound
    mv work sound
    total=$(<count)
    step=$((total / 24 + 1))
    [[ ${FAILURES:-} != all ]] || step=1
    for ((at = total; at > 0; at -= step)); do
        prepare_work
        status=0
        FAIL=$kind FAIL_AT=$at failing-panelcheck "$@" <"${INPUT:-/dev/null}" >out 2>err || status=$?
        if ((status == 2)); then
            grep -qiE 'memory|No space left' err || fail "$kind $at of $total: the error does not name the cause"
            errors=$((errors + 1))
        elif ((status != sound)); then
            fail "$kind $at of $total: exit $status"
        fi
        check_files $status "$kind $at of $total"
    done
    ((errors > 0)) || fail "no failed $kind was noticed"
}

write_small_vector() {
    printf '%s\n' 'protocol unicview' 'case good' 'keep read_vp vp=1 count=1' '> write_vp vp=1 words=7' '> read_vp vp=1 count=1' \
        '< vp_data vp=1 words=7' 'case bad' '> read_vp vp=2 count=1' '< vp_data vp=2 words=9' >small.vec
}

test_run_survives_failures() {
    local kind
    write_small_vector
    OUTPUTS=(r.json r.xml r.html known.txt r.pcap)
    for kind in allocation write; do
        survives $kind run small.vec --json work/r.json --junit work/r.xml --html work/r.html --pcap work/r.pcap \
            --write-baseline work/known.txt
    done
}

test_check_and_convert_survive_failures() {
    local capture=$ROOT/captures/samples/ezlcd-emulated.pcap
    OUTPUTS=(r.json)
    survives allocation check -p ezlcd "$capture" --json work/r.json
    OUTPUTS=(new.vec)
    survives allocation convert -p ezlcd "$capture" -o work/new.vec
    survives write convert -p ezlcd "$capture" -o work/new.vec
}

test_emulate_survives_failures() {
    bytes 5AA5 0480 03 0006 5AA5 0380 EB D5 >sent
    OUTPUTS=(screen.png)
    INPUT=sent survives allocation emulate -p unicview --listen stdio --project "$ROOT/corpus/unicview/project" --screenshot work/screen.png
    INPUT=sent survives write emulate -p unicview --listen stdio --screenshot work/screen.png
}

test_probe_and_report_survive_failures() {
    OUTPUTS=(panel.ini)
    survives allocation probe -p mise --target simulated --repeat 1 -o work/panel.ini
    survives write probe -p mise --target simulated --repeat 1 -o work/panel.ini
    cp sound/panel.ini .
    write_small_vector
    exits 1 panelcheck run small.vec --json r.json
    OUTPUTS=(r.html)
    survives allocation report r.json panel.ini -o work/r.html
}

test_a_disk_that_fills_up_part_of_the_way() {
    local option
    for option in --json --junit --html --pcap; do
        echo earlier >kept
        (ulimit -f 1 && exits 2 bash -o pipefail -c "panelcheck run -p unicview 'vp/*' $option kept | tail -n 1")
        shows err 'kept: cannot write: File too large'
        [[ $option == --pcap ]] || equal "$(cat kept)" earlier
        equal "$(echo kept*)" kept
    done
    echo earlier >kept
    equal "$( (ulimit -f 0 && ! panelcheck run -p unicview vp/last --pcap kept) 2>&1 | grep -c 'cannot write')" 1
    equal "$(cat kept)" earlier
}

test_a_replaced_report_keeps_its_mode() {
    install -m 600 /dev/null r.json
    exits 0 panelcheck run -p unicview vp/last --json r.json
    equal "$(stat -c %a r.json)" 600
}
