# These tests cover the example MIS-E port: on a Cortex-M3 under QEMU, with bugs planted in it, and
# rewritten to read the manual in other ways.
EXAMPLE=$ROOT/examples/mise-port
BUILD=$(dirname "$(command -v panelcheck)")

# change FILE SED-SCRIPT: edits the file, which must change.
change() {
    cp "$1" unchanged
    sed -i "$2" "$1"
    ! cmp -s "$1" unchanged || fail "nothing in $1 matches: $2"
}

cached() { sed -n "s/^$1:[A-Z]*=//p" "$BUILD/CMakeCache.txt"; }

# Copies the port's sources here, and sets CC to a compiler command that suits the built library.
copy_port() {
    cp "$EXAMPLE"/*.[ch] .
    printf '%s\n' '#include <panelcheck/firmware.h>' \
        'int main(int count, char **words) { return pnl_firmware_main(words, "panelcheck"); }' >main.c
    CC=("$(cached CMAKE_C_COMPILER)" -w -I "$ROOT/include")
    if [[ $(cached PANELCHECK_SANITIZE) == ON ]]; then CC+=("-fsanitize=address,undefined"); fi
}

link_port() { "${CC[@]}" "$@" -o port -L "$BUILD" -lpanelcheck-firmware -Wl,-rpath,"$BUILD"; }

# Sets PORT. The socket stays bound without listening, so only QEMU, which asks for it, can get it.
reserve_port() {
    perl -MSocket -e 'socket(my $s, AF_INET, SOCK_STREAM, 0) or die $!;
        setsockopt($s, SOL_SOCKET, SO_REUSEADDR, 1) or die $!;
        bind($s, pack_sockaddr_in(0, INADDR_LOOPBACK)) or die $!;
        syswrite STDOUT, (unpack_sockaddr_in(getsockname $s))[0];
        sleep 600' >reserved &
    eventually test -s reserved
    PORT=$(<reserved)
}

test_a_cortex_m3_is_judged_through_gdb() {
    cp -r "$EXAMPLE" firmware
    cmake -S firmware -B arm --toolchain mps2-an385/toolchain.cmake >build.log
    cmake --build arm >build.log
    reserve_port
    local run=(panelcheck run -p mise --strict --set reply_ms=10000 --set ready_ms=60000 --json r.json
        --target "exec:exec firmware/mps2-an385/run-qemu arm/mise-port.elf $PORT"
        --control "gdb:127.0.0.1:$PORT" --framebuffer "0x20000000,rgb565le")
    exits 0 "${run[@]}" {palette,text,points,curve,lines,spectrum,chart,circle,boxes,clear,shapes}'/*'
    holds r.json '.summary.pass >= 55'
    holds r.json '.cases[] | .verdict == "pass" or (.reason | test("^needs (wrap|text_background)="))'

    change firmware/draw.c 's/y <= bottom; y++/y < bottom; y++/'
    cmake --build arm --clean-first >build.log
    exits 1 "${run[@]}" example/fill
    shows out 'pixel 100 200 is 0000FF, expected FFFF00'
}

# Each line has a bug, a case that catches it, and the file and sed script that plant it.
drawing_bugs() {
    cat <<'END'
fill-lacks-right-column     boxes/fill                  draw.c     s/x <= right; x++/x < right; x++/
fill-lacks-bottom-row       boxes/fill                  draw.c     s/y <= bottom; y++/y < bottom; y++/
fill-clipped-a-column-early clear/whole-screen          draw.c     s/bottom_right.x, SCREEN_WIDTH - 1/bottom_right.x, SCREEN_WIDTH - 2/
points-clipped-at-column-0  example/points              draw.c     s/at.x >= 0/at.x > 0/
points-clipped-as-if-square shapes/far-corner           draw.c     s/at.x < SCREEN_WIDTH/at.x < SCREEN_HEIGHT/
outline-lacks-left-side     boxes/outline               draw.c     /fill_rectangle(top_left, bottom_left/d
line-lacks-last-pixel       curve/columns               draw.c     /draw_point(to, colour)/d
rising-lines-fall           lines/every-octant          draw.c     s/draw_point(at, colour)/draw_point((Point){at.x, larger(at.y, 2 * from.y - at.y)}, colour)/
circle-lacks-two-octants    circle/foreground           draw.c     /draw_mirrored(centre, dy, dx/d
circle-lacks-a-quarter      circle/every-octant         draw.c     /centre.x + dx, centre.y - dy/d
radius-one-too-large        circle/radius-to-the-pixel  commands.c s/draw_circle(centre, take_byte(data)/& + 1/
radius-is-diameter          circle/foreground           commands.c s/draw_circle(centre, take_byte(data)/& \/ 2/
circle-colours-swapped      circle/background           commands.c s/type == 1 ?/type == 0 ?/
x-and-y-swapped             example/byte-order          commands.c s/(Point){x, take_word(data)};$/(Point){take_word(data), x};/
palette-low-byte-first      palette/both-colours        commands.c s/panel.foreground = \(take_word(data)\)/panel.foreground = __builtin_bswap16(\1)/
curve-colour-low-byte-first curve/columns               commands.c s/draw_point(sample, \(take_word(data)\)/draw_point(sample, __builtin_bswap16(\1)/
outline-is-filled           boxes/outline               commands.c s/draw_rectangle, panel.foreground/fill_rectangle, panel.foreground/
clear-uses-foreground       example/clear               commands.c s/fill_screen(panel.background)/fill_screen(panel.foreground)/
lines-fan-from-first-point  lines/level-and-upright     commands.c /^static void lines/,/^}/{/from = to/d}
bars-keep-old-tops          spectrum/redraw             commands.c /base.y - tallest/d
bars-hang-down              spectrum/bars               commands.c s/(Point){base.x, base.y - height}, base/base, (Point){base.x, base.y + height}/
chart-starts-a-step-late    chart/steps                 commands.c s/Point from = {x, /Point from = {x + step, /
size-24-is-drawn-as-32      text/size-24                commands.c s/text(&data, 24)/text(\&data, 32)/
font-22-is-8-wide           text/font-22                commands.c s/{0x22, 6, 12}/{0x22, 8, 12}/
text-mode-bits-swapped      text/mode-foreground        commands.c s/SHOW_FOREGROUND = 0x80, SHOW_BACKGROUND = 0x40/SHOW_FOREGROUND = 0x40, SHOW_BACKGROUND = 0x80/
text-background-always      text/mode-foreground        commands.c s/mode & SHOW_BACKGROUND/true/
text-background-never       text/mode-background        commands.c s/mode & SHOW_BACKGROUND/false/
text-strokes-always         text/mode-hides-each-colour text.c     s/is_ink ? style->has_foreground/is_ink ? style->has_foreground || style->has_background/
cell-lacks-last-row         text/solid-cells            text.c     s/y < style->height; y++/y < style->height - 1; y++/
cell-lacks-last-column      text/solid-cells            text.c     s/x < width; x++/x < width - 1; x++/
spaces-are-skipped          text/font-20                text.c     s/draw_cell(at, width/if (text[i] != ' ') &/
text-gap-ignored            spacing/x                   text.c     s/ + panel.spacing_x//
text-gap-one-short          spacing/to-the-pixel        text.c     s/panel.spacing_x/(panel.spacing_x ? panel.spacing_x - 1 : 0)/
line-gap-is-the-column-gap  spacing/y                   text.c     s/panel.spacing_y/panel.spacing_x/
chinese-cells-are-narrow    text/gb2312                 text.c     s/is_chinese ? style->height : style->ascii_width/style->ascii_width/
END
}

test_each_drawing_bug_fails_the_suite() {
    local bug id file edit cases
    copy_port
    "${CC[@]}" -c ./*.c
    link_port ./*.o
    mapfile -t cases < <(drawing_bugs | awk '{ print $2 }' | sort -u)
    exits 0 ./port --json r.json "${cases[@]}"
    holds r.json ".summary.pass == ${#cases[@]}"
    while read -r -u 3 bug id file edit; do
        echo "planting $bug" >bug.log
        change "$file" "$edit"
        mv "${file%.c}.o" sound
        link_port ./*.o "$file"
        gives 1 fail ./port "$id"
        holds result.json '.cases[0].findings[0].field == "screen"'
        mv sound "${file%.c}.o"
        mv unchanged "$file"
    done 3< <(drawing_bugs)
}

# Each change keeps to the manual, so it may give a quirk but must fail nothing.
test_another_reading_of_the_manual_fails_nothing() {
    copy_port
    # Standard text has no background, and wraps to the left edge as soon as it meets the right one.
    change commands.c 's/panel.background, true, true/panel.background, true, false/'
    change text.c 's/at.x = start.x/at.x = 0/; s/width > SCREEN_WIDTH/width >= SCREEN_WIDTH/'
    # The gap after a cell gets the background colour.
    change text.c 's/at.x += width + panel.spacing_x/if (style->has_background) fill_rectangle( \
        (Point){at.x + width, at.y}, \
        (Point){at.x + width + panel.spacing_x - 1, at.y + style->height - 1}, style->background); &/'
    # A bar is h pixels high, and a line lacks its last pixel.
    change commands.c 's/base.y - tallest/& + 1/; s/base.y - height/& + 1/'
    change commands.c 's/draw_line(top, bottom/fill_rectangle(top, bottom/'
    change draw.c '/draw_point(to, colour)/d'
    # What leaves the screen on the right comes back on the left.
    change draw.c 's/right = smaller(.*/right = bottom_right.x;/; s/\[y\]\[x\]/[y][x % SCREEN_WIDTH]/'
    # The version is longer, a beep lasts up to a tick more, and calibration makes the panel deaf.
    change commands.c 's/{FRAME_HEAD, VERSION}/{FRAME_HEAD, 0x56, 0x31, 0x2E, 0x30}/'
    change commands.c 's/\* BUZZER_STEP_MS/& + 9/'
    change commands.c 's/if (!has_right_length/if (panel.crosses_left > 0 || !has_right_length/'
    # A touch is reported again when it ends, and the screen is refreshed 30 ms after a command.
    change test_board.c 's/^    panel_press(.*/& last_x = x, last_y = y;/
        s/^    panel_release();/& if (panel.crosses_left == 0) panel_press(last_x, last_y); &/
        s/^static uint32_t spare_us;/& static unsigned last_x, last_y; static int refresh_us; \
            static uint16_t shown[SCREEN_HEIGHT][SCREEN_WIDTH];/
        s/^        panel_run_frame();/& if (refresh_us <= 0) refresh_us = 30000;/
        s/^    spare_us += microseconds;/& if (refresh_us > 0 \&\& (refresh_us -= microseconds) <= 0) \
            memcpy(shown, frame_buffer, sizeof shown);/
        s/return frame_buffer;/return shown;/'
    link_port -O1 ./*.c
    exits 0 ./port --json r.json
    holds r.json '.summary.pass >= 110 and .summary.unverified == 0'
    holds r.json '["text/background-on", "text/wrap-to-start", "text/wrap-after-exact-fit", "lines/ends",
        "spectrum/ends", "boxes/off-screen"] - [.cases[] | select(.verdict == "quirk").id] == []'
    exits 0 panelcheck fuzz -p mise --target exec:./port --control fd --seed 1 --runs 1000 --out found
    cat >edges.vec <<'END'
protocol mise
case gap-past-the-edge
  judged
  > set_spacing x=40 y=0
  > set_palette fg=0 bg=0x001F
  > clear_screen
  > text x=780 y=0 font=0 mode=0xC0 fg=0xF800 bg=0xF800 text=" "
  screen
case curve-upwards
  judged
  > curve x=0 top=9 bottom=0 bg=0x07E0 samples=5,0xFFFF
  screen
END
    gives 0 'quirk quirk' ./port edges.vec
}

test_the_port_decides_every_case_that_needs_no_picture() {
    exits 0 "$BUILD/examples/mise-port/mise-port" --strict --json r.json
    holds r.json '.summary.pass >= 144 and .summary.unverified == 0'
    holds r.json '[.cases[] | select(.evidence == "documented" and .verdict != "pass") |
        select(.reason | test("test-project") | not).id] == ["example/calibrate"]'
}

test_what_follows_a_byte_that_is_no_character_cannot_fail_but_what_precedes_it_can() {
    printf '%s\n' 'protocol mise' 'case bad-byte' \
        '> text x=0 y=0 font=0 mode=0xC0 fg=0xF800 bg=0xF800 text="W\xC3\xB9"' screen >text.vec
    gives 0 quirk "$BUILD/examples/mise-port/mise-port" text.vec
    copy_port
    change test_board.c 's/: PNL_RGB565LE/: PNL_RGB565BE/'
    link_port -O1 ./*.c
    gives 1 fail ./port text.vec
}
