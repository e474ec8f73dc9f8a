# shellcheck disable=SC2016
# These tests cover emulate --disturb, which does legal but awkward things to a host.

host=$ROOT/tests/mocks/unicview-host
emulate=(panelcheck emulate -p unicview --listen stdio)
all_but_boot=(--disturb-with upload --disturb-with stray --disturb-with split --disturb-with wide)

# repeat COUNT BYTES
repeat() { bytes "$(for _ in $(seq "$1"); do printf %s "$2"; done)"; }
disturbances() { sed -n 's/^[0-9.]* s: disturbance: //p' "$1"; }

# feed PROTOCOL KIND BYTES-FIRST BYTES-40-TIMES [OPTION]..
feed() {
    { bytes "$3" && repeat 40 "$4"; } >in
    exits 0 panelcheck emulate -p "$1" --listen stdio --disturb-with "$2" --seed 1 "${@:5}" <in
}

# breaks_only_a_naive_host KIND COMPLAINT [OPTION]..
breaks_only_a_naive_host() {
    exits 0 "${emulate[@]}" -- "$host" "$1"
    PATIENCE=1 exits 1 "${emulate[@]}" --disturb-with "$1" --seed 1 "${@:3}" -- "$host" "$1"
    shows err "host: $2"
    exits 0 "${emulate[@]}" --strict --disturb-with "$1" --seed 1 -- "$host"
    equal "$(disturbances err | cut -d: -f1 | sort -u)" "$1"
}

test_upload() { breaks_only_a_naive_host upload 'VP'; }
test_stray() { breaks_only_a_naive_host stray 'no reply'; }
test_split() { breaks_only_a_naive_host split 'the reply is too short'; }
test_boot() { breaks_only_a_naive_host boot 'no version' --set boot_ms=600000; }
test_wide() { breaks_only_a_naive_host wide 'the copy of'; }

test_a_careful_host_passes_them_all_with_the_printed_seed_too() {
    exits 0 "${emulate[@]}" --strict --disturb -- "$host"
    seed=$(sed -n 's/.*disturbing with upload, stray, split, boot, wide; --seed \([0-9]*\) .*/\1/p' err)
    disturbances err | sed -n 1p >first
    shows first 'after power-on'
    exits 0 "${emulate[@]}" --disturb --seed "$seed" </dev/null
    equal "$(disturbances err)" "$(cat first)"
}

test_a_seed_repeats_at_any_chunking_and_for_one_kind() {
    repeat 30 '5AA5 0483 0010 02' >in
    exits 0 "${emulate[@]}" "${all_but_boot[@]}" --seed 7 <in
    mv out whole
    disturbances err >told
    for byte in $(hex <in); do printf '%b' "\\x$byte" && sleep 0.002; done |
        exits 0 "${emulate[@]}" "${all_but_boot[@]}" --seed 7
    cmp out whole
    equal "$(disturbances err)" "$(cat told)"
    exits 0 "${emulate[@]}" --disturb-with stray --seed 7 <in
    shows err 'stray: a byte comes before reply'
    equal "$(disturbances err)" "$(grep ^stray told)"
    exits 0 "${emulate[@]}" "${all_but_boot[@]}" --seed 8 <in
    [[ $(disturbances err) != "$(cat told)" ]]
}

test_the_end_of_input_loses_no_half() {
    feed unicview split '' '5AA5 0381 0001'
    shows err 'pauses for'
    repeat 40 '5AA5 0481 0001 71' | cmp - out
    exits 0 "${emulate[@]}" --disturb --set boot_ms=600000 <in
    shows err 'boot: read_reg is lost: 5A A5 03 81 00 01'
    equal "$(hex <out)" ''
}

test_it_boots_again_after_a_reset() {
    exits 0 panelcheck emulate -p ezlcd --disturb-with boot --seed 1 -- sh -c \
        'printf "%s\n" "case a" "> reset" "< ready" "> ping" "< pong" >t.vec
         panelcheck run -p ezlcd --target "$PANELCHECK_PORT" --allow hazardous --time-scale 4 t.vec'
    shows err 'ms after a reset'
}

test_uploads_come_only_where_the_panel_may_send_them() {
    local handshake='AA00 CC33C33C'
    feed unicview upload '' '5AA5 0381 0001' --set autosend=off
    shows err 'with 0 upload'
    feed unicview upload '5AA5 0380 0B00' '5AA5 0381 0001'
    shows err 'with 0 upload'
    feed unicview stray '' '5A5A 0381 0001' --set header=5A5A
    shows err 'with 0 stray'
    feed ezlcd upload '' 83
    shows err 'with 0 upload'
    feed ezlcd upload '' 83 --set touch=xy
    shows err '(to ping): 81'
    feed ezlcd upload '' "$(panelcheck encode -p ezlcd get_serial)" --set touch=xy
    shows err 'with 0 upload'
    feed mise wide "$(panelcheck encode -p mise touch_off)" "$handshake"
    shows err 'with 0 wide'
    feed mise wide "$(panelcheck encode -p mise touch_on)" "$handshake"
    shows err 'above 255 comes before'
    feed mise wide "$(panelcheck encode -p mise touch_on)" "$handshake" --set width=256
    shows err 'with 0 wide'
}

test_what_a_protocol_forbids_is_refused() {
    local pair
    for pair in unicview-modbus-slave:{upload,stray,split} ezlcd:stray mise:stray \
        vlcds:{stray,split,wide}; do
        exits 2 panelcheck emulate -p "${pair%:*}" --listen stdio --disturb-with "${pair#*:}"
        shows err "never disturbs with ${pair#*:}"
    done
    exits 2 "${emulate[@]}" --disturb-with spilt
    shows err "did you mean 'split'"
    exits 2 "${emulate[@]}" --seed 1
    exits 2 "${emulate[@]}" --disturb --seed x
}

test_a_scenario_is_not_upset() {
    echo quit >s.txt
    exits 2 panelcheck emulate -p mise --scenario s.txt --disturb-with upload
    shows err 'does not go with --scenario'
    echo 'state vp[0x0010]=0' >s.txt
    feed unicview wide '' '5AA5 0483 0010 01' --scenario s.txt
    lacks err 'never wrote'
    printf '%s\n' 'within 1ms' '> ...' >s.txt
    start_emulator --scenario s.txt --disturb --set boot_ms=600000
    sleep 0.3
    lacks emulator.log 'the host has sent nothing'
}

# has_no_fail PROTOCOL 'KINDS THAT MUST COME' 'OPTIONS OF BOTH' RUN-ARGUMENT..
has_no_fail() {
    local both kind
    read -ra both <<<"$3"
    PROTOCOL=$1 start_emulator --listen tcp:0 --disturb --seed 3 "${both[@]}"
    exits 0 panelcheck run -p "$1" --target "$PORT" --json r.json "${both[@]}" "${@:4}"
    holds r.json '.summary.fail == 0 and .summary.pass > 0'
    for kind in $2; do shows emulator.log "disturbance: $kind"; done
}

test_run_on_unicview() { has_no_fail unicview 'upload stray split boot wide' '--set crc=both' 'vp/*'; }
test_run_on_the_modbus_slave() { has_no_fail unicview-modbus-slave 'boot wide' '' 'vp/*'; }

# converse FIRST-LINE REQUEST REPLY: writes t.vec, which turns touch reports on and then repeats a
# request. The built-in cases seldom leave them on.
converse() {
    printf '%s\n' 'case touchy' "> $1" >t.vec
    for _ in {1..20}; do printf '%s\n' "> $2" "< $3"; done >>t.vec
}

test_run_on_ezlcd() {
    converse 'touch_protocol protocol=0x40' get_version 'version text=...'
    has_no_fail ezlcd 'upload split boot wide' '' --no-capture t.vec
}

test_run_on_mise() {
    converse touch_on handshake 'AA 10'
    has_no_fail mise 'upload split boot wide' '' t.vec
}

test_run_on_vlcds() {
    has_no_fail vlcds 'upload boot' "--project $ROOT/corpus/vlcds/project" --have test-project 'checkbox/*'
}

test_run_on_the_modbus_master() {
    has_no_fail unicview-modbus-master boot "--project $ROOT/corpus/unicview-modbus-master/project" \
        --have test-project project/forwards-holding
}
