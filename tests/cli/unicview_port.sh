# These tests check that the UnicView cases decide the example port, and catch bugs planted in it.

test_touch_and_display_cases_are_decided() {
    exits 0 unicview-port-test --strict --json r.json 'touch/*' 'control/*' 'display/*' 'power/*'
    holds r.json '[.cases[] | select(.verdict == "pass")] | length >= 125'
    holds r.json '.summary.unverified == 0'
}

# Compiles a copy of the port into ./port, and sets CC_PORT to the compiler that suits the library.
compile_copy() {
    BUILD=$(dirname "$(command -v panelcheck)")
    CC_PORT=("$(sed -n 's/^CMAKE_C_COMPILER:[A-Z]*=//p' "$BUILD/CMakeCache.txt")" -I "$ROOT/include")
    if grep -qix 'PANELCHECK_SANITIZE:BOOL=\(on\|1\)' "$BUILD/CMakeCache.txt"; then
        CC_PORT+=('-fsanitize=address,undefined')
    fi
    cp "$ROOT"/examples/unicview-port/*.[ch] .
    rm desktop.c
    printf '%s\n' '#include <panelcheck/firmware.h>' \
        'int main(int count, char **words) { return pnl_firmware_main(words, "panelcheck"); }' >main.c
    "${CC_PORT[@]}" -c ./*.c
}

link_copy() { "${CC_PORT[@]}" -o port ./*.o -L "$BUILD" -Wl,-rpath,"$BUILD" -lpanelcheck-firmware -lpng; }

# catches CASE FILE SED-SCRIPT: the case passes the port, and fails it once the file is changed.
catches() {
    gives 0 pass unicview-port-test "$1"
    sed "$3" "$2" >planted.c
    ! cmp -s "$2" planted.c || fail "$3 changes nothing in $2"
    mv "${2%.c}.o" sound
    "${CC_PORT[@]}" -c planted.c
    link_copy
    gives 1 fail ./port "$1"
    rm planted.o
    mv sound "${2%.c}.o"
}

test_planted_bugs_fail() {
    compile_copy
    # Touches and controls.
    catches touch/coordinates-latch touch.c 's/if (touch.flag != COORDINATES_UPDATED)/if (true)/'
    catches control/touch-disabled touch.c 's/starts && registers_touch_is_enabled()/starts/'
    catches control/own-page-only controls.c 's/word_at(&control\[PICTURE\]) == registers_picture()/control[1] == (registers_picture() \& 0xFF)/'
    catches control/buzzer-disabled controls.c 's/OPTIONS_2_NO_CLICK = 0x20/OPTIONS_2_NO_CLICK = 0x40/'
    catches control/slider/half-second actions.c 's/SLIDER_DELAY_MS = 500/SLIDER_DELAY_MS = 250/'
    # The screen.
    catches display/draw-filled-rectangles draw.c 's/x <= area.last.x; x++/x < area.last.x; x++/'
    catches display/icon-place-and-transparency draw.c 's/is_opaque || color/!is_opaque || color/'
    catches display/slider-positions display.c 's/slot\[VERTICAL\] ?/slot[VERTICAL] == 1 ?/'
    catches display/draw-dashes lines.c 's/position < lengths\[0\]/position <= lengths[0]/'
    catches display/draw-characters graphics.c 's/item\[7\] == 0 ? item\[10\]/item[7] == 0 ? item[11]/'
    catches display/refresh-within-a-cycle panel.c 's/{200, 160, 120, 80}/{200, 160, 120, 240}/'
    # Power and long times.
    catches power/flash-survives panel.c 's/^    vp_clear();/    vp_clear(), storage_erase();/'
    catches run-time/carries clock.c 's/uint32_t run_seconds;/uint16_t run_seconds;/'
    catches config/header-after-reset link.c 's/saved_config\[CONFIG_HEADER_HIGH\]/0x5A/; s/saved_config\[CONFIG_HEADER_LOW\]/0xA5/'
}
