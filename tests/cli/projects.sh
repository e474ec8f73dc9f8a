# These tests cover UnicView project folders: reading them, checking them for mistakes, and their effect on the panel.
# The records are packed from the tables in chapter 8 of the manual.

PROJECT=$ROOT/corpus/unicview/project
CHECK=(panelcheck check -p unicview --project p)

# set_value PAGE AREA JUMP VP VALUE, all in hex
set_value() { bytes "$1 $2 $3 FF00 FE05 FE $4 00 $5 00000000000000000000"; }
controls() { mkdir -p p && { cat && bytes FFFF; } >'p/13 控制.BIN'; }

# slot OFFSET HEX: writes one 32-byte record of the variable file, padded with zeros.
slot() {
    mkdir -p p
    { bytes "$2" && head -c 32 /dev/zero; } | head -c 32 |
        dd of=p/14.bin bs=32 seek=$(($1 / 32)) conv=notrunc iflag=fullblock status=none
}
# number PP VP MODE
number() { echo "5A10 $1 000D $2 0010 0010 FFFF 0008 0105 00$3"; }
picture() { mkdir -p p && cp "$PROJECT"/0_*.png "p/$1.png"; }

# scenario LINE..: runs them on the project p with no host, and leaves what the panel sent in out.
scenario() {
    printf '%s\n' "$@" >s.txt
    exits 0 panelcheck emulate -p "${PROTOCOL:-unicview}" --project p --scenario s.txt --listen stdio \
        ${SET:+--set "$SET"} </dev/null
}

test_the_test_project_is_what_its_script_makes() {
    perl "$ROOT/corpus/unicview/make-project.pl" p
    diff -r p "$PROJECT"
    exits 0 "${CHECK[@]}" --json r.json
    holds r.json '[.cases[0].findings[].message] | length == 1 and (.[0] | contains("QR library 12"))'
    exits 0 panelcheck list -p unicview --project p objects
    equal "$(cut -d' ' -f2 out | sort -u | wc -l)" 25
    { printf '%s\n' 'protocol unicview' 'case again' && cat out && echo 'state picture=0'; } >again.vec
    gives 0 pass panelcheck run again.vec
}

test_a_tap_jumps_and_uploads() {
    set_value 000A '016D 0069 01C7 00DF' 0014 2001 0A14 | controls
    printf '\xEF\xBB\xBFr2 = 0f ; 自动\r\nSTOP_DWIN_OS;\r\nR3=A5；x\r\nRA=5A\r\nR6=40\r\nRE=0A' >p/Config.TXT
    scenario 'state picture=10' 'touch 400 160' 'state picture=20'
    equal "$(hex <out)" 'A5 5A 06 83 20 01 01 0A 14'
    SET=autosend=off scenario 'touch 400 160' 'state vp[0x2001]=0x0A14'
    equal "$(hex <out)" ''
    SET=start_picture=3 scenario 'touch 400 160' 'wait 300ms' 'state picture=3'
    PROTOCOL=unicview-modbus-slave scenario 'touch 400 160' 'state picture=20' 'state vp[0x2001]=0x0A14'
    equal "$(hex <out)" ''
}

test_the_project_sets_the_link() {
    mkdir p
    printf 'R1=03\nR2=14\nR3=AA\nRA=BB\nRC=1A\n' >p/CONFIG.txt
    bytes 0000 04D2 >p/22.bin
    printf 'case a\n> read_vp vp=1 count=1\n< vp_data vp=1 words=1234\n' >a.vec
    exits 0 panelcheck run -p unicview a.vec --project p --json r.json \
        --target 'exec:panelcheck emulate -p unicview --project p --listen stdio'
    holds r.json '.protocols[0] | .baud == 9600 and .settings.header == "AABB" and .settings.crc == "both"'
    exits 0 panelcheck run -p unicview a.vec --project p --json r.json --baud 19200 --set crc=off
    holds r.json '.protocols[0] | .baud == 19200 and .settings.crc == "off"'
    printf 'R2=00\n' >p/CONFIG.txt
    exits 1 panelcheck run -p unicview a.vec --project p
    shows out 'words[0] is 0x0000'
}

test_a_touch_reaches_the_modbus_master() {
    set_value 0000 '0000 0000 0063 0063' FF00 0200 005A | controls
    { head -c $((2 * 0x5000)) /dev/zero &&
        bytes 5AA5 0000 0480 0000 0000 0140 0000 0000 5A01 0602 0064 0002 0200 0150 0301 0000; } >p/22.bin
    PROTOCOL=unicview-modbus-master scenario 'wait 200ms'
    equal "$(hex <out)" ''
    PROTOCOL=unicview-modbus-master scenario 'touch 5 5' 'state vp[0x200]=0' 'wait 200ms'
    equal "$(head -c 6 out | hex)" '01 06 03 01 00 00'
}

test_the_page_size_is_worked_out() {
    slot 4096 "$(number FFFF 1000 00)"
    exits 0 "${CHECK[@]}"
    shows out 'room for 128 a page, assumed'
    picture 2
    exits 0 "${CHECK[@]}" --strict
    shows out "room for 64 a page, by the files' layout"
    scenario 'set picture=2' 'set vp[0x1000]=-7' 'state text[0x1000]="-7"'
    echo RC=12 >p/CONFIG.txt
    exits 1 "${CHECK[@]}" --strict
    shows out 'p/CONFIG.txt:1: RC gives a page 128 variables, but the files seem laid out for 64'
    shows out 'numeric_display on page 1 lies on picture 1, which is missing'
}

test_the_lint_finds_mistakes_of_controls() {
    picture 0
    { set_value 0000 '0000 0000 0063 0031' FF00 1000 0001 &&
        set_value 0000 '0063 0000 00C7 0031' FF00 1000 0002 &&
        set_value 0000 'FFFF 0100 0000 0000' FF00 1000 0003; } | tee sound | controls
    exits 0 "${CHECK[@]}" --strict
    equal "$(cat out)" 'p: 3 controls, 0 variables, 1 picture; 0 errors, 0 warnings'
    { cat sound && set_value 0000 'FFFF 0100 0000 0000' 0007 1000 0001 &&
        set_value 0000 '01E0 0000 01FF 0031' FF00 1000 0001 &&
        bytes 0000 0000 0040 0010 0050 FF00 FF00 FE01 FE 1000 00 0000 0000 0000 0010 0010 0000 \
            FE 0000 00000000000000000000000000; } | controls
    exits 0 "${CHECK[@]}"
    shows out 'byte 0x60: set_value on page 0 has code 01, like the set_value at byte 0x40'
    shows out 'jumps to picture 7, which is missing'
    shows out 'is at 480,0,511,49, which is off the screen'
    shows out 'popup on page 0 has its keys on page 0, which has no key'
    exits 1 "${CHECK[@]}" --strict
    { cat sound && set_value 0000 '0032 0010 0040 0020' FF00 7000 0001; } | controls
    exits 1 "${CHECK[@]}" --junit r.xml
    shows out 'error: p/13 控制.BIN: byte 0x60: set_value on page 0 is at 50,16,64,32, and overlaps the set_value at 0,0,99,49 (project/overlap, section 8.2)'
    shows out 'reaches VP 7000; RAM ends at 6FFF'
    equal "$(xmllint --xpath 'count(//failure)' r.xml)" 1
}

test_the_lint_checks_fonts_formats_channels_and_copies() {
    text_input() { # font height
        bytes 0000 0000 0000 0010 0010 FF00 FF00 FE06 FE 0100 01 00 "$1" 08 "$2" 00 0000 0000 0000 00 \
            FE 0040 0040 00 0000 0000 0000 0000 0000 FE 0000 0000 00 00000000000000000000
    }
    copies() { # the source, and the target in RAM and in the registers, of four bytes each
        bytes 0000 0020 0000 0030 0010 FF00 FF00 FE08 FE 02 "$1" 0000 00 04 FE 01 0000 "$2" 00 04 \
            FE 03 0000 "$3" 00 04 0000000000000000
    }
    variables() { # text height, table format, table height, channel
        slot 0 "5A11 FFFF 000D 0200 0000 0000 0000 0000 0000 0040 0040 0002 0000 08 $1"
        slot 32 "5A22 FFFF 000C 0300 0101 0000 01 $2 0000 0000 0040 0040 0000 0000 0000 08 $3"
        slot 64 "5A20 FFFF 000A 0000 0000 0000 0040 0040 0020 0000 0000 0100 $4 01"
    }
    picture 0
    { text_input 00 10 && copies 07FE 07FE 00FC; } | controls
    variables 12 E5 12 01
    exits 0 "${CHECK[@]}" --set variant=miniad
    { text_input 18 11 && copies 6FFE 6FFE 00FC; } | controls
    variables 12 E5 12 02
    exits 0 "${CHECK[@]}"
    exits 1 "${CHECK[@]}" --set variant=miniad
    shows out 'plots channel 2; MiniAD has only 0 and 1'
    { text_input 00 12 && copies 6FFF 7000 00FD; } | controls
    variables 11 06 13 07
    exits 1 "${CHECK[@]}"
    shows out 'has font 0 at 8x18'
    shows out 'touch_status on page 0 reaches VP 7000'
    shows out 'touch_status on page 0 reaches VP 7001'
    shows out 'reaches register 100'
    shows out 'text_display on page 0 has an odd font height, 17'
    shows out 'table_display on page 0 has an odd font height, 19'
    shows out 'has format=0x06'
    variables 10 10 10 07
    exits 1 "${CHECK[@]}"
    shows out 'has format=0x10'
}

test_the_lint_finds_mistakes_of_variables_and_files() {
    picture 0
    echo RC=02 >p/CONFIG.txt
    slot 0 "$(number 5000 1000 01)"
    slot 32 "$(number 500D 1002 00)"
    slot 64 "$(number FFFF 1000 00)"
    exits 0 "${CHECK[@]}" --strict
    exits 1 "${CHECK[@]}" --set variant=miniad
    slot 96 "$(number FFFF 1001 00)"
    slot 128 "$(number FFFF 5001 00)"
    exits 0 "${CHECK[@]}"
    shows out 'has VP 1001 to 1001, which runs into VP 1000 to 1001 of the numeric_display on page 0'
    shows out 'has VP 5001 to 5001, which runs into PP 5000 to 500C'
    slot 32 "$(number 500C 1002 07)"
    slot 160 '5A00 FFFF 0008 2000 0000 0000 0000 0001 0000 0001 1900'
    for offset in $(seq 192 32 2048); do slot "$offset" "$(number FFFF 1000 00)"; done
    head -c 262145 /dev/zero >p/30.dzk
    : >p/31.dzk
    cp "$ROOT/corpus/mise/project/1-green.png" p/5.png
    picture 6
    echo R4=04 >>p/CONFIG.txt
    exits 1 "${CHECK[@]}"
    shows out 'has PP 500C to 5018, which runs into PP 5000 to 500C'
    shows out 'has mode=7, which 8.3.7 does not allow'
    shows out 'uses icon library 25, which is missing'
    shows out 'goes on from page 0, which has more than the 64 that fit'
    shows out 'p/30.dzk: it fills libraries 30 to 31, and runs into 31.dzk'
    shows out 'p/5.png: the picture is 40x30, and the screen 480x272'
    shows out 'p/CONFIG.txt:2: R4 is 04'
}

# refused FILE MESSAGE: a project whose only file holds standard input must be refused with MESSAGE.
refused() {
    rm -rf p && mkdir -p "$(dirname "p/$1")" && cat >"p/$1"
    exits 2 "${CHECK[@]}"
    shows err "$2"
}

test_what_is_no_sound_project_is_named() {
    printf '\x14DGUS_2' | refused 14ShowFile.bin 'p/14ShowFile.bin: this is part of a DGUS II project'
    echo x | refused T5LCFG.CFG 'DGUS II'
    echo x | refused UnicViewAD.bin 'p/UnicViewAD.bin: this is the container'
    echo x | refused notes.txt 'p: this is no project'
    bytes FFFF | refused DWIN_SET/13.bin 'the project is a level down, in p/DWIN_SET'
    set_value 0000 '0000 0000 0001 0001' FF00 1000 0001 >one
    refused 13.bin 'p/13.bin: byte 0x20: the file is cut off' <one
    head -c 20 one | refused 13.bin 'byte 0x0: the file is cut off'
    { bytes FFFF && cat one; } | refused 13.bin 'FF FF ends the controls, but the file goes on'
    bytes 0000 0000000000000000 FF00 FF00 FE07 | refused 13.bin 'no control with code FE07'
    bytes 0000 0000000000000000 FF00 FF00 FE05 "$(printf '0%.0s' {1..32})" |
        refused 13.bin 'this set_value is damaged: its byte 0x10 is 00, not FE'
    { bytes 5A14 && head -c 30 /dev/zero; } | refused 14.bin 'no such display variable with code 5A14'
    head -c 33 /dev/zero | refused 14.bin 'byte 0x20: the file is cut off'
    head -c $((3 << 20)) /dev/zero | refused 14.bin 'at most 2 MiB'
    head -c 3 /dev/zero | refused 22.bin '3 bytes are no RAM image'
    bytes 0000 0100 0100 1010 | refused 24.ico 'a Windows icon'
    head -c -2 "$PROJECT"/24*.ICO | refused 24.ico 'are not in the file'
    printf 'R1=07\nR2=1G\n' | refused CONFIG.txt "p/CONFIG.txt:2: R2 takes two hex digits, not '1g'"
    printf 'R1 07\n' | refused CONFIG.txt 'p/CONFIG.txt:1: write a register'
    printf 'R1=07\nR1=03\n' | refused CONFIG.txt 'line 1 has already set R1 to 07'
}

# qr_reads_back TEXT
qr_reads_back() {
    cat >qr.vec <<END
protocol unicview
case qr
  object graphics vp=0x100 area=0,0,479,271
  object qr_code vp=0x200 at=20,20 pixel_size=3
  set vp[0x100]=4,1,0,0,479,271,0xFFFF
  set vp[0x200]="$1\xFF\xFF"
  wait 250ms
  state text[0x200]="$1"
END
    exits 0 panelcheck run qr.vec --screenshot qr.png
    equal "$(zbarimg --quiet --raw --nodbus qr.png)" "$1"
}

test_zbarimg_reads_a_qr_code() {
    qr_reads_back 'https://example.com/panel?id=7'
    qr_reads_back "$(seq -s, 200 | head -c 458)"
}

test_a_host_is_told_of_what_the_project_lacks() {
    bytes 5AA5 0480 03 0063 5AA5 0380 4F EE >commands
    exits 1 panelcheck emulate -p unicview --project "$PROJECT" --listen stdio <commands
    shows err 'the project has no picture 99'
    shows err 'page 99 has no software control EE'
}

test_a_live_panel_is_judged_on_the_test_project() {
    start_emulator --listen pty:panel --project "$PROJECT"
    exits 0 panelcheck run -p unicview --target panel --have test-project --strict --json r.json 'project/*'
    holds r.json '.summary.pass >= 8'
}
