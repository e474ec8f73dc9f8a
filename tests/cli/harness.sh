# shellcheck disable=SC2016 # The code in single quotes is run by a second harness.
# These tests show that each helper of tests/harness.sh passes what is right and fails what is wrong.
# They call no helper directly, as a broken helper could not be trusted to report itself.

# status_of CODE: prints the exit code of a test whose body is CODE. Its folder starts with a few
# files, and its polling does not sleep.
status_of() {
    local status=0
    cat >inner.sh <<END
sleep() { :; }
function test_inner {
    printf '%s\n' 'one two' three >text
    echo '{"zero": 0, "list": [1, 2], "cases": [{"verdict": "pass"}, {"verdict": "skip"}]}' >json
    : >empty
    $1
    true
}
END
    bash "$ROOT/tests/harness.sh" "$(dirname "$(command -v panelcheck)")" inner.sh "${2:-inner}" >inner.log 2>&1 || status=$?
    echo $status
}

passes() {
    local code
    for code; do [[ $(status_of "$code") == 0 ]] || { echo "this should pass: $code" && false; }; done
}

# The code must be 1, so that a syntax error or a misspelt helper does not count.
fails() {
    local code
    for code; do [[ $(status_of "$code") == 1 ]] || { echo "this should fail: $code" && false; }; done
}

test_a_test_ends_at_its_first_failure() {
    passes true
    fails false 'fail why' 'false | true' '(false; true)' '[[ a == b ]]' 'for _ in 1; do false; done' \
        'inner() { false; true; }; inner'
    [[ $(status_of true no_such_test) == 127 ]]
}

test_exits() {
    passes 'exits 0 true' 'exits 3 sh -c "echo a; echo b >&2; exit 3"; [[ $(<out)$(<err) == ab ]]'
    fails 'exits 0 false' 'exits 1 true' 'exits 1 no-such-program' 'exits 0' 'exits "" true' \
        'echo | exits 0 false'
}

test_exits_refuses_a_stale_result() {
    passes 'exits 0 sh -c "echo {} >json" --json json' 'exits 2 sh -c "exit 2" --json json'
    fails 'exits 0 true --json json'
}

test_shows() {
    passes 'shows text "ne tw"' 'echo -v >dash; shows dash -v'
    fails 'shows text four' 'shows text t.o' 'shows empty one' 'shows missing one' 'shows text ""' \
        $'shows text "one\nfour"' 'shows text one four'
}

test_lacks() {
    passes 'lacks text four' 'lacks text t.o' 'lacks empty one'
    fails 'lacks text two' 'lacks missing one' 'lacks . one' 'lacks empty ""' 'lacks empty text one'
}

test_equal() {
    passes 'equal "a b" "a b"' 'equal "$(cat empty)" ""'
    fails 'equal a b' 'equal ab "a*"' 'equal a a b' 'equal "$(cat missing)" ""' 'equal "$(<missing)" ""' \
        'equal "$(hex <missing)" ""' 'equal "$(false | hex)" ""' 'equal "$(cat missing)" "$(cat missing)"'
}

test_holds() {
    passes 'holds json ".zero == 0"' 'holds json ".list[] > 0"'
    fails 'holds json ".zero == 1"' 'holds empty true' 'holds missing true' 'holds text true' \
        'holds json .absent' 'holds json .zero' 'holds json ".list[] > 1"' 'holds json "("' \
        'holds json ".list[] | select(. > 2) | true"' 'holds json true false'
}

test_verdicts_and_gives() {
    local run='panelcheck run -p unicview vp/first vp/last'
    passes 'equal "$(verdicts json)" "pass skip"' "gives 0 'pass pass' $run"
    fails 'equal "$(verdicts empty)" ""' 'equal "$(verdicts missing)" ""' "gives 0 pass $run" \
        "gives 0 'pass fail' $run" "gives 1 'pass pass' $run" 'cp json result.json; gives 0 "pass skip" true'
}

test_eventually() {
    passes 'tries=0; third() { ((++tries == 3)); }; eventually third'
    fails 'eventually false' eventually
}

test_bytes_and_hex() {
    passes '[[ $(bytes 41 4a4B) == AJK ]]' '[[ $(printf "\0\xAB" | hex) == "00 AB" ]]' '[[ -z $(bytes "") ]]'
    fails 'bytes 41 4' 'bytes 4G' 'bash -c "bytes 4G"'
}

test_background_processes() {
    passes '(exit 3) & waits_for 3 $!'
    fails 'true & waits_for 3 $!' 'false & waits_for 0 $!' 'start_emulator --no-such-option'
}
