# These tests cover screenshots, a project's pictures, and the lines of a vector that check the screen.

write_box_case() {
    cat >box.vec <<'END'
protocol ezlcd
setup
  > set_color_rgb color=0xFFFFFF
  + cls
case box
  > set_color_rgb color=0x0000FF
  + set_xhyh x=95 y=10
  + boxhh_fill x=180 y=120
END
    printf '%s\n' "$@" >>box.vec
}

test_a_screenshot_is_an_rgb_png_of_the_screen() {
    bytes 31 00FF00 21 31 FF0000 3E 0003 0001 >commands
    exits 0 panelcheck emulate -p ezlcd --listen stdio --set width=5 --set height=2 \
        --screenshot shot.png <commands
    equal "$(head -c 26 shot.png | tail -c 10 | hex)" '00 00 00 05 00 00 00 02 08 02'
    mkdir pictures
    cp shot.png pictures/7.png
    printf 'case a\n> put_sf_icon icon=7\narea 0 0 4 0 00FF00\npixel 3 1 FF0000\npixel 5 0 000000\n' >a.vec
    gives 0 pass panelcheck run -p ezlcd --project pictures a.vec
    exits 2 panelcheck run -p mise --screenshot shot.png
    shows err 'takes a folder'
    mkdir shots
    exits 0 panelcheck run -p mise --screenshot shots 'example/*'
    equal "$(find shots -name 'mise+example+*.png' | wc -l)" "$(grep -c '^  pass' out)"
}

test_a_mismatch_writes_three_pictures() {
    write_box_case 'area 95 10 181 120 0000FF'
    exits 1 panelcheck run box.vec --images seen --json r.json
    shows out 'box.vec:9: wrong: pixel 181 10 is FFFFFF, expected 0000FF; 111 of 9657 differ'
    holds r.json '.cases[0].findings[0].images ==
        (["expected", "actual", "difference"] | map("seen/ezlcd+box+9-\(.).png"))'
    write_box_case 'pixel 320 0 FFFFFF'
    exits 2 panelcheck run box.vec
    shows err 'box.vec:9: 320 0 is outside the screen of 320x240'
    write_box_case 'image seen/ezlcd+box+9-actual.png'
    exits 0 panelcheck run box.vec
    write_box_case 'image seen\ezlcd+box+9-expected.png'
    exits 1 panelcheck run box.vec
    shows out '111 of 76800 differ'
    mkdir pictures
    cp seen/*difference.png pictures/0.png
    printf 'case a\n> put_sf_icon icon=0\narea 181 10 181 120 FF0000\npixel 0 0 DFDFDF\n' >a.vec
    exits 0 panelcheck run -p ezlcd --project pictures a.vec
}

test_a_live_screen_is_captured_and_compared() {
    local emulator='exec:panelcheck emulate -p ezlcd --listen stdio'
    write_box_case screen
    gives 0 pass panelcheck run box.vec --target "$emulator" --screenshot live.png
    gives 0 unverified panelcheck run box.vec --screenshot oracle.png
    cmp live.png oracle.png
    exits 1 panelcheck run box.vec --target 'exec:altered-panel ezlcd miscounts boxhh_fill'
    shows out 'pixel 95 121 is 0000FF, expected FFFFFF; 86 of 76800 differ'
    shows out 'screen/exact'
    gives 0 pass panelcheck run box.vec --target "$emulator --set width=640 --set height=480"
    exits 0 panelcheck run box.vec --target "$emulator --set card=absent"
    shows out 'unverified box  (the screen cannot be captured: the panel reports no SD card)'
    gives 0 unverified panelcheck run box.vec --target "$emulator" --no-capture
}

test_only_fixed_pixels_can_fail_a_live_panel() {
    local line=('> set_xhyh x=0 y=130' '+ line_to_xhyh x=300 y=200')
    write_box_case "${line[@]}" screen
    gives 0 pass panelcheck run box.vec --target 'exec:altered-panel ezlcd miscounts line_to_xhyh'
    write_box_case "${line[@]}" 'pixel 300 200 0000FF'
    exits 0 panelcheck run box.vec --target 'exec:altered-panel ezlcd ignores line_to_xhyh'
    shows out 'unverified box  (line 11 names no pixel that the manual fixes)'
    write_box_case "${line[@]}" 'ink 290 190 310 210 0000FF'
    exits 1 panelcheck run box.vec --target 'exec:altered-panel ezlcd ignores line_to_xhyh'
    write_box_case '> set_xhyh x=300 y=200' '+ boxhh_fill x=400 y=230' screen
    gives 0 quirk panelcheck run box.vec --target 'exec:altered-panel ezlcd miscounts boxhh_fill'
}

test_bad_projects_are_refused() {
    local run=(panelcheck emulate -p mise --listen stdio --project p)
    exits 2 "${run[@]}"
    shows err 'p: cannot read'
    mkdir p
    head -c 60 "$ROOT/corpus/mise/project/5-quarters.png" >p/5.PNG
    exits 2 "${run[@]}"
    shows err 'p/5.PNG: damaged PNG'
    cp "$ROOT/corpus/mise/project/5-quarters.png" p/5.PNG
    cp p/5.PNG p/005_again.png
    exits 2 "${run[@]}"
    shows err 'picture 5 is already 005_again.png'
    mv p/005_again.png p/374.png
    exits 2 "${run[@]}"
    shows err 'numbered 0 to 373'
    rm p/374.png
    mkfifo p/pipe
    exits 2 "${run[@]}"
    shows err 'p/pipe: not a plain file'
    rm p/pipe
    truncate -s 513M p/big
    exits 2 "${run[@]}"
    shows err 'past the limit'
    rm p/big
    printf '[Images]\r\n1 = \\5.png\r\nx = 5.png\r\n' >p/CONFIG.TXT
    exits 2 panelcheck emulate -p ezlcd --listen stdio --project p
    shows err 'p/CONFIG.TXT:3: write NUMBER = PATH'
    
}

test_the_documented_example_passes() {
    # shellcheck disable=SC2016
    sed -n '/^protocol/,/^```/p' "$ROOT/docs/screens.md" | grep -v '```' >doc.vec
    gives 0 pass panelcheck run doc.vec
}
