# These tests run the Wireshark dissector under tshark. Frames come from the built-in vectors, some of them damaged.

# capture serial|i2c [MOST-BYTES] <HEX-LOG
capture() { "$ROOT/tests/mocks/hex-to-pcap" "$@" >c.pcap; }

# shark OPTION..: reads c.pcap with none of the user's own preferences or plugins.
shark() {
    [[ -e p.lua ]] || panelcheck dissector >p.lua
    HOME=$PWD XDG_CONFIG_HOME=$PWD exits 0 tshark -n -X lua_script:p.lua -r c.pcap \
        -d rtacser.data,panelcheck -d i2c.message,panelcheck "$@"
    lacks err Lua
    lacks out 'Lua Error'
}

# columns 'FIELD..' OPTION..: leaves these fields in out, a line for each packet. Omit the prefix "panelcheck.".
columns() {
    local name fields=()
    for name in $1; do
        case $name in
        info) fields+=(-e _ws.col.Info) ;;
        expert) fields+=(-e _ws.expert.message) ;;
        frame) fields+=(-e frame.number) ;;
        *) fields+=(-e "panelcheck.$name") ;;
        esac
    done
    shark -T fields -E 'separator=|' "${fields[@]}" "${@:2}"
}

prints() { diff -u - out; }

suite_log() {
    panelcheck run -p "$1" --target oracle --json r.json >/dev/null
    jq -r '.cases[].transcript[] | (if .from == "host" then "> " else "< " end) + .bytes' r.json
}

# agrees_with_decode PROTOCOL OPTION..: the dissector must find in c.pcap the messages that decode
# finds in t.hex, in the same order for each side.
agrees_with_decode() {
    panelcheck decode -p "$1" t.hex >decoded || (($? == 1))
    # decode prints a long message in pieces. Compare the first piece, or the error if the last has one.
    # shellcheck disable=SC2016
    perl -ne 'if (/^\+ .*# (error.*)/) { $lines{">"}[-1] = "> $1\n" }
        elsif (/^(.) [0-9A-F ]+# (?:the start of )?(.*)/ || /^(.) (.*)  # /) {
            push @{$lines{$1}}, "$1 $2\n" }
        END { print @{$lines{"<"}}, @{$lines{">"}} }' decoded >wanted
    shark -2 -o "panelcheck.protocol:$1" "${@:2}" -T json -e panelcheck.sender \
        -e panelcheck.message -e _ws.expert.message
    jq -r '.[]._source.layers | [.["panelcheck.sender"] // [], .["panelcheck.message"] // []] |
        transpose[] | select(.[1] != "empty read") | (if .[0] == "host" then "> " else "< " end) + .[1]' out |
        LC_ALL=C sort -s -k1,1 >got
    : >out
    (($(grep -c '^>' wanted) > 100 && $(grep -c '^<' wanted) > 10)) || fail "too little traffic"
    diff wanted got | head -n 20
}

# agrees_over_suite PROTOCOL serial|i2c OPTION..: compares over the whole suite's traffic, and then
# again with bytes lost, changed and split.
agrees_over_suite() {
    suite_log "$1" >suite.hex
    cp suite.hex t.hex
    capture "$2" <t.hex
    agrees_with_decode "$1"
    # shellcheck disable=SC2016
    perl -ne 'BEGIN { srand 1 } next if $. % 16 > 3 or length > 900;
        s/ \w\w/rand() > .03 ? $& : rand() < .5 ? "" : sprintf " %02X", rand 256/ge;
        print if /\w/' suite.hex >t.hex
    capture "$2" 3 <t.hex
    agrees_with_decode "$1" "${@:3}"
    shows got 'error: '
}

test_unicview_agrees_with_decode() { agrees_over_suite unicview serial; }
test_modbus_slave_agrees_with_decode() { agrees_over_suite unicview-modbus-slave serial; }
test_modbus_master_agrees_with_decode() { agrees_over_suite unicview-modbus-master serial; }
test_ezlcd_agrees_with_decode() { agrees_over_suite ezlcd serial; }
test_mise_agrees_with_decode() { agrees_over_suite mise serial; }
test_vlcds_agrees_with_decode() { agrees_over_suite vlcds i2c; }

test_fields_and_crcs() {
    capture serial <<'END'
> 5A A5 07 82 00 10 04 D2 DF 46 5A A5 06 83 00 10 01 E5 A0
< 5A A5 08 83 00 10 01 04 D2 C8 75
> 5A A5 07 82 00 10 04 D2 DF 47
END
    columns 'sender command section field.vp field.words crc expert' -o panelcheck.unicview_crc:both
    prints <<'END'
host,host|write_vp,read_vp|7.3.1,7.3.2|0x00000010,0x00000010|1234|0x46df,0xa0e5|
panel|vp_data|7.3.2|0x00000010|1234|0x75c8|
host|write_vp|7.3.1|0x00000010|1234|0x47df|wrong CRC, should be 0x46df
END
    columns 'frame info' -o panelcheck.unicview_crc:requests \
        -Y 'panelcheck.bad_shape || (panelcheck.field.words == 1234 && !panelcheck.bad_crc)'
    prints <<'END'
1|> write_vp vp=0x0010 words=1234; > read_vp vp=0x0010 count=1
2|< error: wrong amount of data (vp_data)
END
}

test_interleaved_parts_are_put_together_in_every_pass() {
    capture serial <<'END'
> 5A A5 04 83
< 5A A5 06 83 00
> 00 10
> 01 5A A5 04 83 70 00 01 5A
< 10 01 04 D2 5A A5 06
END
    local names='info starts_in finished_in expert'
    local fourth='> read_vp vp=0x0010 count=1; > read_vp vp=0x7000 count=1; [part of a message]|1||vp is outside 0x0000..0x6FFF'
    local fifth='< vp_data vp=0x0010 count=1 words=1234'
    columns "$names"
    printf '%s\n' '[part of a message]|||'{,,} "$fourth" "$fifth; [part of a message]|2||" | prints
    # Only a second pass knows that the capture ends here.
    fifth+='; > error: bytes outside any frame; < error: frame cut short; [part of a message]'
    fifth+='|2,4||bytes outside any frame,frame cut short'
    columns "$names" -2
    printf '%s\n' '[part of a message]||'{4,5,4}'|' "$fourth" "$fifth" | prints
    # With a filter, the first pass has a tree, and finds the sender in another way.
    columns "$names" -2 -Y 'frame.number != 3 && panelcheck'
    printf '%s\n' '[part of a message]||'{4,5}'|' "$fourth" "$fifth" | prints
}

# Like Wireshark's window, sharkd reads the file once, and then dissects frames in any order.
test_frames_can_be_visited_in_any_order() {
    printf '%s\n' '> 74 01 FB 85 01' '< 3D 02' '> 2C FF FE FA 85 00 01 02' '< 01 00 00' | capture serial
    mkdir -p .local/lib/wireshark/plugins wireshark
    panelcheck dissector -p ezlcd >.local/lib/wireshark/plugins/p.lua
    echo 'decode_as_entry: rtacser.data,0,(none),PANELCHECK' >wireshark/decode_as_entries
    jq -nc '{method: "load", params: {file: "c.pcap"}},
        {method: "frame", params: {frame: (4, 3, 2, 1, 3), proto: true}} | {jsonrpc: "2.0", id: 1} + .' >asked
    HOME=$PWD XDG_CONFIG_HOME=$PWD sharkd - <asked >answers 2>err
    jq -r '.result.tree // empty | [.. | .l? | strings | select(test("^(Message|Finished)"))] | join("; ")' \
        answers >out
    prints <<'END'
Message: number value=258
Message: set_xhy x=300 y=-2; Message: reset; Message: set_xhy x=1 y=2
Finished in: 4
Message: sd_file_get_size id=1; Message: set_mode_extended; Finished in: 3
Message: set_xhy x=300 y=-2; Message: reset; Message: set_xhy x=1 y=2
END
}

test_a_wrong_rtu_crc_is_on_its_own_packet() {
    capture serial <<'END'
< 11 03 01 6B 00 03 77 7C
< 11 03 01 6B 00 03 77 7B
> 11 03 06 02 2B 00 00 FF 64 89 4A
END
    columns 'id command field.address field.words expert' -o panelcheck.protocol:unicview-modbus-master
    prints <<'END'
0x11|read_holding|363||wrong CRC, should be 0x7b77
0x11|read_holding|363||
0x11|holding_data||555,0,65380|
END
}

test_unframed_lengths_follow_the_mode_and_the_request() {
    capture serial <<'END'
> 85 01 2C 28 FB 85 01 2C FF FE
> FA 85 FF FF FE 84 E0 07
> 74 01 49 75 01 02 00 00 00
< 3D 02 01 00 00 3D 3C 38
< 38 81 05 01
> B2 01
< 81
END
    columns 'info field.y request_in' -2 -Y panelcheck -o panelcheck.protocol:ezlcd
    prints <<'END'
> set_xhy x=300 y=40; > set_mode_extended; > set_xhy x=300 y=-2|40,-2|
> reset; > set_xhy x=-1 y=254; > set_colorh color=0x07E0|254|
> sd_file_get_size id=1; > sd_inserted; > sd_file_read id=1 count=2||
< number value=258; < card_present; [part of a message]||3,3
< data bytes=0x38,0x38; < touch_x low=5 high=1||3
> touch_protocol protocol=0x01||
< button_up code=0x81||
END
    # A reset goes back to the mode of the preference.
    capture serial <<<'> FA 85 01 2C 00 28'
    columns field.y -o panelcheck.protocol:ezlcd -o panelcheck.ezlcd_mode:extended
    prints <<<40
}

test_a_long_message_is_one_message() {
    printf '> 9F 00 64 00 64 01 00 00 00%s 83\n' "$(printf ' 12 34 56%.0s' {1..10000})" | capture serial 64
    columns 'frame command starts_in field.height data' -o panelcheck.protocol:ezlcd -Y panelcheck.command
    echo "469|put_bitmap_rgb,ping|1|100|$(printf '123456%.0s' {1..10000})" | prints
}

test_i2c_goes_by_address_and_reads_may_be_single_bytes() {
    capture i2c 1 <<'END'
> 6E 03 00 04 D2
>20 6E 03 00 00 07
> 75 01 01
< FF 75 01 01 6F
<20 00
< FF 03 31 20 41
END
    columns 'frame message' -Y panelcheck.message
    prints <<'END'
1|set_number control=3 page=0 value=1234
3|get_edit control=1 page=1
4|empty read
14|edit_text control=1 page=1 length=3 text="1 A"
END
    columns 'frame field.value' -o panelcheck.vlcds_address:20 -Y panelcheck.command
    prints <<<'2|7'
    # The flags decide, even if the address byte's read bit says otherwise.
    printf '%s\n' '> 71' '< 71 FF 02 6F FF FF' '> 70 01' '> 71' | capture i2c 1
    perl -0777 -pi -e 'tr/\xEE\xEF/\xEF\xEE/' c.pcap
    columns command -2
    printf '%s\n' get_page '' '' '' '' '' page_id set_page get_page | prints
}

test_device_text_stays_text() {
    capture i2c <<'END'
> 74 01 00 D6 D0 CE C4
> 74 01 00 25 73 25 6E 1B 5B 32 4A 00 0A 22 81 30 84 37 41
> 74 01 00
END
    columns 'text info'
    prints <<'END'
中文|> set_label control=1 page=0 text="\xD6\xD0\xCE\xC4"
%s%n\x1B[2J\x00\n"\x810\x847A|> set_label control=1 page=0 text="%s%n\x1B[2J\x00\n\"\x810\x847A"
|> set_label control=1 page=0 text=""
END
}

test_options_give_the_initial_preferences() {
    capture serial <<<'> AA BB 04 83 00 10 01'
    panelcheck dissector -p unicview --set header=AABB >p.lua
    columns command
    prints <<<read_vp
    columns expert -2 -o panelcheck.unicview_header:5AA5
    prints <<<'bytes outside any frame'
    columns expert -o panelcheck.unicview_header:5A
    prints <<<'the preference panelcheck.unicview_header takes 4 hex digits'

    printf '%s\n' '> AA 40 CC 33 C3 3C CC 33 C3 3C' '< AA 00 4F 4B 01 CC 33 C3 3C' | capture serial
    panelcheck dissector -p mise --set inner_tail=data --set handshake=framed >p.lua
    columns message
    printf '%s\n' 'set_palette fg=0xCC33 bg=0xC33C' 'version bytes=0x00,0x4F,0x4B,0x01' | prints

    exits 2 panelcheck dissector --set crc=both
    exits 2 panelcheck dissector p.lua
    exits 2 sh -c 'panelcheck dissector >/dev/full'
    equal "$(grep -c 'cannot write' err)" 1
}
