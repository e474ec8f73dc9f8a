# These tests run programs that panelcheck_add_firmware_fuzzer() has made, so they need a build with libFuzzer.
BUILD=$(dirname "$(command -v panelcheck)")
PATH=$BUILD/examples/mise-port:$PATH

# leaves TROUBLE KIND CAUSE: the fuzzer names a vector beside its own file, and that vector fails only a troubled firmware.
leaves() {
    rm -rf found
    mkdir found
    if FATAL_CURVES=1 TROUBLE=$1 fuzz-troubled-firmware -seed=1 -runs=2000 -timeout=5 -artifact_prefix=found/ >out 2>err; then
        fail "nothing was found"
    fi
    equal "$(find found -name "$2-*" | wc -l)" 2
    shows err "panelcheck: the input is written to $(echo found/*.vec)"
    shows found/*.vec "$3"
    shows found/*.vec '> write_curve'
    FATAL_CURVES=1 TROUBLE=$1 gives 1 fail troubled-firmware found/*.vec --time-scale 6
    gives 0 pass troubled-firmware found/*.vec
}

test_a_sanitizers_report_leaves_a_vector() {
    leaves overrun crash 'AddressSanitizer: global-buffer-overflow'
    leaves overflow crash UndefinedBehaviorSanitizer
}

test_an_abort_leaves_a_vector() { leaves abort crash 'The firmware aborted.'; }

test_a_timeout_leaves_a_vector() { leaves loop timeout "libFuzzer's -timeout"; }

test_a_firmware_without_touches_or_a_screen_raises_nothing() {
    exits 0 fuzz-troubled-firmware -seed=1 -runs=300
    lacks err panelcheck:
}

test_a_firmware_whose_reset_drops_its_project_raises_nothing() { exits 0 fuzz-i2c-firmware -seed=3 -runs=200; }

test_a_touch_bug_is_found() {
    local port=$ROOT/examples/mise-port
    exits 0 fuzz-mise-port -seed=1 -runs=200
    sed 's/(uint8_t)(x >> 8)/0/' "$port/input.c" >input.c
    clang -fsanitize=fuzzer,address,undefined -I "$ROOT/include" -I "$port" input.c \
        "$port"/{commands,draw,link,panel,text,test_board}.c -o fuzzer -L "$BUILD" -lpanelcheck-firmware -Wl,-rpath,"$BUILD"
    exits 77 ./fuzzer -seed=1 -runs=5000
    grep -qE '^  (touch|press) ' touch-reported-*.vec
    gives 0 pass "$BUILD/examples/mise-port/mise-port" touch-reported-*.vec
}
