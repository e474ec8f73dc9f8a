# These tests cover what --profile does, and how its file is read.

# write_profile LINE..
write_profile() { printf '%s\n' '[profile]' 'format = 1' 'protocol = unicview' "$@" >p.ini; }

test_each_stock_profile_suits_its_own_twin() {
    local name project
    for name in $(panelcheck list profiles | cut -f 1); do
        grep -qx 'measured = no' "$ROOT"/corpus/*/profiles/"$name".ini
        project=()
        [[ $name != *master ]] || project=(--have test-project)
        exits 0 panelcheck run --profile "$name" --target simulated --strict --no-capture "${project[@]}"
    done
    equal "$(bytes 5AA5 0582 0010 04D2 | panelcheck emulate --profile dgus2 --listen stdio | hex)" '5A A5 03 82 4F 4B'
    equal "$(bytes 5AA5 0582 0010 04D2 | panelcheck emulate --profile DGUS2 --set write_ack=none --listen stdio | hex)" ''
}

test_a_mistake_is_named_with_its_line() {
    local row
    while IFS='|' read -ra row; do
        write_profile "${row[@]:1}"
        exits 2 panelcheck run --profile p.ini vp/last
        shows err "${row[0]}"
    done <<ROWS
p.ini:5: unknown setting 'write_ak'; did you mean 'write_ack'|[settings]|write_ak = dgus2
p.ini:4: unknown section 'setings'; did you mean 'settings'|[setings]
p.ini:5: crc takes off, requests or both|[settings]|crc = on
p.ini:6: crc is already at line 5|[settings]|crc = off|CRC = both
p.ini:5: write KEY = VALUE|[settings]|crc both
p.ini:4: write a heading as [NAME]|[settings
p.ini:5: unknown key 'buad'; did you mean 'baud'|[link]|buad = 9600
p.ini:5: unknown command with a reply 'read_pv'; did you mean 'read_vp'|[latency_us]|read_pv = 5
p.ini:5: vp/holds-write is documented, so a profile cannot excuse it|[rules]|vp/holds-write = broken
p.ini:5: vp/last is documented|[cases]|vp/last = missing
p.ini:5: unknown case 'misuse/read-nothin'; did you mean|[cases]|misuse/read-nothin = missing
p.ini:5: reply_ms has no effect under [open]; move it to [settings]|[open]|reply_ms = 2000
p.ini:5: baud goes under [link]|[settings]|baud = 9600
p.ini:5: a comment after a value starts with a space and ;|[settings]|crc = off # as shipped
p.ini:5: a line can have at most|[observed]|version = $(printf 'x%.0s' {1..300})
ROWS
    printf '[profile]\nformat = 2\n' >p.ini
    exits 2 panelcheck run --profile p.ini
    shows err 'p.ini:2: this panelcheck reads format 1'
    exits 2 panelcheck run --profile miniadd
    shows err "did you mean 'miniad'"
    exits 2 panelcheck run -p mise --profile miniad
    shows err 'miniad is for unicview'
    exits 2 panelcheck run --profile /dev/zero
    write_profile
    exits 2 panelcheck run --profile p.ini --json p.ini
}

test_a_profile_saved_on_windows_reads_the_same() {
    local encoding
    for encoding in UTF-8 UTF-16; do
        printf '\xEF\xBB\xBF[Profile]\r\n  Protocol=UnicView\r\n# Größe\r\n[ SETTINGS ] ; ours\r\n\tHeader = aabb ; R3\r\n  crc: Both' |
            iconv -f UTF-8 -t ${encoding/16/16LE} >p.ini
        exits 0 panelcheck encode --profile p.ini 'read_vp vp=0x10 count=1'
        equal "$(cat out)" 'AA BB 06 83 00 10 01 E5 A0'
    done
}

test_a_quirk_is_accepted_only_as_it_was_seen() {
    local port=(--strict misuse/read-past-ram-ignored
        --target 'exec:panelcheck emulate -p unicview --listen stdio --set bad_read=zeros 2>/dev/null')
    exits 1 panelcheck run -p unicview "${port[@]}"
    write_profile '[cases]' 'misuse/read-past-ram-ignored = wrong at 0: 5?'
    exits 0 panelcheck run --profile p.ini "${port[@]}" --json r.json
    holds r.json '.cases[0] | .verdict == "quirk" and .accepted'
    write_profile '[cases]' 'misuse/read-past-ram-ignored = missing'
    exits 1 panelcheck run --profile p.ini "${port[@]}"
    shows out 'not as the profile has it'
}

test_check_and_fuzz_leave_out_the_rules_that_the_panel_is_known_to_break() {
    printf '%s\n' '> 5A A5 04 83 00 10 01' '< 5A A5 06 83 00 10 01 00 00' '> 5A A5 04 83 00 11 01' \
        '< 5A 5A A5 06 83 00 11 01 00 00' '> 5A A5 04 83 00 12 01' '< 5A A5 06 83 00 12 01 00 00' >log.txt
    exits 1 panelcheck check -p unicview --strict log.txt
    write_profile '[rules]' 'reply/stray-byte = broken' 'reply/after-noise = broken'
    exits 0 panelcheck check --profile p.ini --strict log.txt
    local acknowledging='exec:panelcheck emulate --profile dgus2 --listen stdio 2>/dev/null'
    exits 1 panelcheck fuzz -p unicview --target "$acknowledging" --strict --seed 1 --runs 300 --findings 1 --out found
    exits 0 panelcheck fuzz --profile dgus2 --target "$acknowledging" --strict --seed 1 --runs 300 --out found
}

test_a_setting_that_contradicts_the_manual_excuses_nothing() {
    write_profile '[settings]' 'discard = apply'
    exits 1 panelcheck run --profile p.ini --allow hazardous config/discard \
        --target 'exec:panelcheck emulate --profile p.ini --listen stdio 2>/dev/null'
    shows err 'p.ini:5: only emulate follows discard = apply'
}

test_a_twin_is_as_slow_and_as_lossy_as_its_panel() {
    write_profile '[latency_us]' 'read_vp = 700000' '[settings]' 'burst_frames = 2'
    exits 0 panelcheck run --profile p.ini --target simulated vp/last --json r.json
    holds r.json '[.cases[0].findings[].kind] | unique == ["late"]'
    bytes 5AA5 0381 0001 5AA5 0381 0001 5AA5 0381 0001 >three
    exits 1 panelcheck emulate --profile p.ini --listen stdio --strict <three
    equal "$(wc -c <out)" 14
    shows err burst_frames
}

test_a_promised_acknowledgement_must_come() {
    local id=framing/writes-are-acknowledged
    gives 0 pass panelcheck run --profile dgus2 --strict --target 'exec:panelcheck emulate --profile dgus2 --listen stdio' $id
    exits 1 panelcheck run --profile dgus2 --strict --target exec:unicview-port $id
    shows out missing
    exits 0 panelcheck run --profile dgus1 --target exec:unicview-port $id
    exits 2 panelcheck run --profile dgus1 --strict --target exec:unicview-port $id
    shows err '--strict needs a case that can run'
}
