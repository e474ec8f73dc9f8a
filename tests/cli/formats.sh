# These tests check that each capture format reads back as the bytes that were put into it.

PATH=$PATH:$ROOT/tests/mocks
# The reply is longer than an FTDI's packet, and has the bytes that Saleae Logic writes in a special
# way: a comma, \t, \r, \n, a space and a digit.
UART="> 5A A5 05 82 00 10 2C 34
> 5A A5 04 83 00 10 28
< 5A A5 54 83 00 10 28 2C 34 09 0D 0A 20 22 00$(printf ' 31 60%.0s' {1..36})"
I2C='> 70 01
> 71
< 71 FF 01 6F FF FF
> 63 01 00 55'

# reads EXPECTED ARGUMENT..: decode must find these messages, ignoring their times and chunking.
reads() {
    exits 0 panelcheck decode "${@:2}"
    equal "$(sed -E 's/ .*# / /; s/  at .*//' out)" "$1"
}

# session FORMAT OPTION: turns the hex log on standard input into the sigrok file session.sr.
session() {
    hex-to-format "$@" >samples
    sigrok-cli -I binary:numchannels=2:samplerate=38400 -i samples -o session.sr
}

test_hex_logs_as_people_paste_them() {
    local form wanted=$'> 5A A5 03 81 00 01\n< 5A A5 04 81 00 01 71'
    for form in 'tx: 5a a5 03 81 00 01\nRx: 5AA5 0481 0001 71' \
        '>0x5A,0xA5,0x3,0x81,0x0,0x1\n<{0x5A, 0xA5, 0x04, 0x81, 0x00, 0x01, 0x71}; // version' \
        '[10:00:00.100] TX -> 5A-A5-03-81-00-01\n[10:00:00.103] RX <- 5A:A5:04:81:00:01:71' \
        '2026-01-31 23:59:59,999 SEND 5AA503810001\n2026-02-01T00:00:00.002Z recv \\x5A\\xA5\\x04\\x81\\x00\\x01\\x71' \
        '1200 TX(6): 5A A5 03\n81 00 01\n1203 RX(7): 5A A5 04 81 00 01 71' \
        '10:00:00.100 -> 5A A5 03 81 00 01\n10:00:00.103 -> 5A A5 04 81 00 01 71' \
        'host -> panel: 5A A5 03 81 00 01\npanel -> host: 5A A5 04 81 00 01 71' \
        '[2026-01-31 10:00:00.100]# SEND HEX>\n5A A5 03 81 00 01\n\n[2026-01-31 10:00:00.110]# RECV HEX/7 <<<\n5A A5 04 81 00 01 71' \
        '\e[1;32m[TX] - 5A A5 03\e[0m\nTX1: 81:00:01\n接收: 5A A5 04 81 00 01 71' \
        '[10:00:00.100]发→◇5A A5 03 81 00 01 □\n[10:00:00.103]收←◆5A A5 04 81 00 01 71'; do
        printf '%b\n' "$form" >log
        reads "$wanted" log
    done
    iconv -t GBK log >gbk
    reads "$wanted" gbk
    sed 's/$/\r/' log | iconv -t UTF-16 >wide
    reads "$wanted" - <wide
}

test_times_count_from_the_first_byte() {
    printf '%s\n' '23:59:59.990 > 5A A5 03 81' '00:00:00.005 > 00 01' '00:00:01.5 < 5A A5 04 81 00 01 71' >log
    exits 0 panelcheck decode log --json -
    equal "$(jq -c '[.time_us, .line, .from, .command, .fields]' out)" \
        '[0,1,"host","read_reg",{"reg":0,"count":1}]
[1510000,3,"panel","reg_data",{"reg":0,"count":1,"values":[113]}]'
    printf '%s\n' '0.5 > 5A A5 03 81 00 01' '0.01 < 5A A5 04 81 00 01 71' >deltas
    exits 0 panelcheck decode deltas
    shows err 'its times go back'
    lacks out ' at '
}

test_pcap_and_pcapng() {
    hex-to-pcap serial 5 <<<"$UART" >serial.pcap
    reads "$UART" serial.pcap
    editcap -F pcapng serial.pcap serial.pcapng
    reads "$UART" - < <(cat serial.pcapng)
    printf '%s\n' '>20 01 02' "$I2C" '< FF FF' | hex-to-pcap i2c 1 >i2c.pcap
    reads "$I2C" i2c.pcap
    exits 2 panelcheck check i2c.pcap --set address=3C
    shows err 'but for 20 77'
    editcap -T ether serial.pcap ether.pcap
    exits 2 panelcheck decode ether.pcap
    shows err 'its link type is 1 (Ethernet)'
}

# packet HEX..: writes one record of a pcap file.
packet() {
    perl -e '$_ = pack "H*", join("", @ARGV) =~ s/ //gr; print pack("VVVV", 0, 0, (length) x 2), $_' "$@"
}

test_what_the_recorder_lost_fails_nobody() {
    local event
    # The host's second frame has lost its start.
    {
        hex-to-pcap serial <<<$'> 5A A5 03 81 00 01\n< 5A A5 04 81 00 01 71'
        packet 00000000 00000000 05 00 0000
        hex-to-pcap serial <<<$'> 10 04 D2\n> 5A A5 03 81 00 01\n< 5A A5 04 81 00 01 71' | tail -c +25
    } >serial.pcap
    exits 0 panelcheck check -p unicview serial.pcap
    shows out capture/lost
    # After either overflow event (0040, 0100), a page change may have been lost, so the reply passes.
    # The event "controller online" (0004) loses nothing, so the same reply fails.
    for event in 0040:0 0100:0 0004:1; do
        {
            hex-to-pcap i2c <<<$'> 70 01\n> 71\n< 71 FF 01 6F FF FF'
            packet 81 0000 "${event%:*}"
            hex-to-pcap i2c <<<$'> 71\n< 71 FF 02 6F FF FF' | tail -c +25
        } >i2c.pcap
        exits "${event#*:}" panelcheck check -p vlcds i2c.pcap
    done
}

test_usb_adapters() {
    local format adapter
    for format in usbmon usbpcap; do
        for adapter in cdc ch340 cp210x ftdi ch340-late ftdi-late-fast ftdi-late; do
            hex-to-format $format $adapter <<<"$UART" >usb.pcap
            reads "$UART" usb.pcap
        done
        shows err 'is taken for an FTDI'
        exits 1 panelcheck decode -p unicview --adapter plain usb.pcap
        # tshark confirms that the mock writes valid USB headers.
        equal "$(tshark -r usb.pcap -Y 'usb.endpoint_address == 2 && usb.device_address == 5' \
            -T fields -e usb.capdata 2>/dev/null | xargs)" '5aa5058200102c34 5aa50483001028'
    done
}

test_an_ftdi_that_says_data_ready() {
    hex-to-format usbmon ftdi-late <<<"$UART" |
        perl -0777 -pe 's/\x01\x60/\x01\x61/g; s/\x31\x60(\x5A.{61})\x31\x60/\x31\x61$1\x31\x61/s' >usb.pcap
    reads "$UART" usb.pcap
}

test_a_bus_with_two_adapters() {
    hex-to-format usbmon ch340-late <<<"$UART" >one.pcap
    perl -0777 -pe 's/([SC]\x03[\x02\x81])\x05/$1\x06/g' one.pcap >other.pcap
    mergecap -w both.pcap one.pcap other.pcap
    exits 2 panelcheck decode both.pcap
    shows err 'give --usb with one of'
    reads "$UART" both.pcap --usb 1.6
    for _ in {1..4096}; do echo '> 5A A5 03 81 00 01'; done | hex-to-format usbmon ch340-late >long.pcap
    mergecap -a -w replugged.pcap long.pcap other.pcap
    exits 0 panelcheck decode replugged.pcap
    shows err 'device 1.6 may be an adapter too'
}

test_saleae_uart() {
    local radix
    for radix in hex decimal ascii both; do
        hex-to-format logic1 "$radix host" <<<"$UART" >host.csv
        hex-to-format logic1 "$radix panel" <<<"$UART" >panel.csv
        reads "$UART" panel.csv host.csv
    done
    shows err '--from panel'
    hex-to-format logic2 <<<"$UART" >table.csv
    reads "$UART" table.csv
    shows out 'at 0.020000'
    { echo 'sep=;' && tr ,. ';,' <table.csv && echo ';;;;'; } >spreadsheet.csv
    reads "$UART" spreadsheet.csv
    reads "$(head -n 2 <<<"$UART")" table.csv --channels 'async serial [1]'
    sed 's/,/, /g' host.csv >spaced.csv
    reads "$(head -n 2 <<<"$UART")" spaced.csv
    head -n 1 panel.csv >silent.csv
    exits 1 panelcheck check -p unicview host.csv silent.csv
    shows out line/silent
    sed '4s/,,/,,Error/' host.csv >errors.csv
    exits 0 panelcheck check -p unicview errors.csv --from host
    shows out 'host: misuse: framing error'
    sed '3s/0xA5/0x1A5/' table.csv >wrong.csv
    exits 2 panelcheck decode wrong.csv
    shows err "wrong.csv:3: '0x1A5' is no byte"
    printf 'Time [s],Channel 0\n0.0,1\n' >edges.csv
    exits 2 panelcheck decode edges.csv
    shows err 'not the samples'
}

test_saleae_i2c() {
    local option
    for option in long short unnumbered; do
        hex-to-format logic1-i2c $option <<<"$I2C"$'\n>20 01' >bus.csv
        reads "$I2C" bus.csv
    done
    shows err 'pauses are taken for stops'
    hex-to-format logic2-i2c <<<$'>77\n'"$I2C" >table.csv
    exits 0 panelcheck check table.csv
    shows out 'table.csv:3: 0.000 s: panel: wrong: not acknowledged'
    head -n 4 table.csv >absent.csv
    exits 1 panelcheck check -p vlcds absent.csv
    sed 3d table.csv >sound.csv
    reads "$I2C" sound.csv
    # A stop that comes in place of the ninth clock leaves the cell "ack" empty.
    sed '1s/$/,"error"/; 2,$s/$/,/; s|true,,,0x55,|,,,0x55,"missing ack/nak"|' sound.csv >hasty.csv
    reads "$I2C" hasty.csv
    # An odd address that is only ever read from may be a 7-bit address, with no read bit.
    hex-to-format logic2-i2c <<<'< 62 09 00 44 36 FF' >uploads.csv
    reads '< 62 09 00 44 36 FF' -p vlcds uploads.csv
}

test_sigrok() {
    session uart-samples 'even inverted' <<<"$UART"
    reads "$UART" - --channels 1,0 --baud 9600 --framing 8E1 --invert <session.sr
    exits 1 panelcheck check session.sr -p unicview --channels 0,1 --baud 9600 --framing 8E1
    shows out 'framing error'
    exits 2 panelcheck decode session.sr --channels TX --baud 9600
    shows err 'it has 0, 1'
    exits 2 panelcheck decode session.sr --channels 0
    shows err --baud
    session i2c-samples <<<"$I2C"
    reads "$I2C" session.sr --i2c-channels 0,1
    head -c 300 session.sr >cut.sr
    exits 2 panelcheck decode cut.sr
    shows err 'It is cut off'
    exits 2 env PATH= "$(command -v panelcheck)" decode session.sr
    shows err 'needs sigrok-cli'
}

test_a_bridge_and_raw_bytes() {
    reads $'> 71\n< 71 FF 01 6F FF FF' -p vlcds --hex '> 53 EE 01 71 50 52 0A 50
< F0
> 49 50
< FE
> 53 EF 06 50
< 71 FF 01 6F FF FF'
    bytes 38 3D >raw
    exits 2 panelcheck decode -p ezlcd raw
    exits 1 panelcheck decode -p ezlcd --raw --from panel raw
    shows out '< pong'
    bytes 5AA5 03 81 0001 >frames
    reads '> 5A A5 03 81 00 01' frames
}

test_a_cut_file_gives_what_it_holds() {
    local file
    hex-to-pcap serial <<<"$UART" | head -c -9 >cut.pcap
    printf '%s\n< 5' "$(head -n 2 <<<"$UART")" >cut.txt
    head -n 2 <<<"$UART" | hex-to-format logic1 | cat - <(printf 0.0) >cut.csv
    for file in cut.pcap cut.txt cut.csv; do
        reads "$(head -n 2 <<<"$UART")" $file
        shows err 'the file is cut off'
    done
}

test_what_is_no_capture() {
    local file
    echo 'Dear Sir,' >letter
    : >empty
    printf '0000  5A A5 03 81\n0004  00 01\n' >dump
    gzip <<<"$UART" >log.gz
    bytes D4C3B2A1 0200 >stub.pcap
    for file in letter dump empty log.gz stub.pcap . absent "$ROOT"/corpus/mise/project/*.bmp; do
        exits 2 panelcheck check -p unicview "$file"
        shows err "$file:"
        exits 2 panelcheck decode "$file"
    done
}
