# These tests cover the subcommands encode, decode and list, and mistakes on the command line.

test_encode() {
    exits 0 panelcheck encode -p unicview 'write_vp vp=0x0010 words=1234'
    equal "$(cat out)" '5A A5 05 82 00 10 04 D2'
    exits 0 panelcheck encode WRITE_VP vp=16 words=1234 -p UnicView --set CRC=Both
    equal "$(cat out)" '5A A5 07 82 00 10 04 D2 DF 46'
    exits 0 panelcheck encode -p unicview --set header=0xAABB 'vp_data vp=0 words=-1'
    equal "$(cat out)" 'AA BB 06 83 00 00 01 FF FF'
    exits 2 panelcheck encode -p unicview 'read_vp vp=0x7000 count=1'
    shows err 'vp takes 0x0000..0x6FFF'
    exits 0 panelcheck encode -p unicview --force 'read_vp vp=0x7000 count=1'
    equal "$(cat out)" '5A A5 04 83 70 00 01'
}

test_decode() {
    local reply='< vp_data vp=0x0010 count=1 words=1234  # 5A A5 06 83 00 10 01 04 D2'
    exits 0 panelcheck decode -p unicview --hex '5aa5 0683,0x00 0x10 01 04d2'
    equal "$(cat out)" "$reply"
    bytes 00 5AA5 0683 0010 01 04D2 5AA5 >raw
    exits 1 panelcheck decode -p unicview --from panel - <raw
    equal "$(cat out)" "< 00  # error: bytes outside any frame
$reply
< 5A A5  # error: frame cut short"
    printf '> 5A A5 04 83\r\n> 00 10 01 # ask\r\n< 5A A5 06 83 00 10 01 04 D2' |
        iconv -t UTF-16 >log
    exits 0 panelcheck decode -p unicview log
    shows out '> read_vp vp=0x0010 count=1'
    shows out "$reply"
    printf '5A A5\n03 8l\n' >typo
    exits 2 panelcheck decode -p unicview typo
    shows err "typo:2: '8l' is not hex"
    exits 1 panelcheck decode -p unicview --set crc=both --hex '5A A5 06 83 00 10 01 E5 A1'
    shows out 'wrong CRC'
}

test_list() {
    exits 0 panelcheck list
    shows out 'Proculus UnicView AD'
    exits 0 panelcheck list -p unicview
    shows out $'read_vp\t83\thost\tvp=0x0000..0x6FFF count=1..125\t7.3.2'
    exits 0 panelcheck list settings
    shows out $'crc\toff\toff, requests or both'
    exits 0 panelcheck list cases
    equal "$(wc -l <out)" "$(cat "$ROOT"/corpus/*/*.vec | grep -c '^case ')"
}

# refuses MESSAGE ARGUMENT..
refuses() {
    exits 2 panelcheck "${@:2}"
    shows err "$1"
}

test_bad_usage_exits_2() {
    refuses 'usage: panelcheck'
    refuses "did you mean 'run'?" rnu
    refuses "did you mean 'strict'?" run --strcit
    refuses "did you mean 'target'?" run --targ oracle
    refuses '--target needs a value' run --target
    refuses "did you mean 'variant'?" run --set varient=ad
    refuses 'header takes 4 hex digits' run --set header=5A
    refuses "no case matches 'nothing/*'" run 'nothing/*'
    refuses 'missing.vec: cannot read' run missing.vec
    refuses "name the panel's protocol" run --target exec:true
    refuses 'is not tcp:HOST:PORT' run -p unicview --target tcp:1234
    refuses '--baud takes' run --baud fast
    refuses 'framing is' run --framing 9X3
    refuses '--time-scale takes' run --time-scale nan
    refuses '--allow takes hazardous' run --allow everything
    refuses 'name the protocol' encode read_vp
    refuses 'give one input' decode -p unicview
    refuses 'give --listen' emulate -p unicview
    truncate -s 5M big.vec
    refuses 'big.vec: larger than the limit of 4 MiB' run big.vec
}

test_the_version_is_that_of_the_public_header() {
    local version
    version=$(echo PNL_VERSION_MAJOR PNL_VERSION_MINOR PNL_VERSION_PATCH |
        gcc -E -P -include "$ROOT/include/panelcheck/panelcheck.h" - | tail -n 1 | tr ' ' .)
    exits 0 panelcheck --version
    equal "$(<out)" "panelcheck $version"
}

test_help_has_an_example() {
    local subcommand
    for subcommand in run emulate list encode decode check record convert; do
        exits 0 panelcheck $subcommand --help
        shows out "example: panelcheck $subcommand"
    done
}
