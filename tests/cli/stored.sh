# These tests open files of earlier format versions, which users may have kept. So tests/stored is never regenerated.
# They were written for a simulated UnicView with the fault low-byte-signed, and one with write_ack=dgus2.

V1=$ROOT/tests/stored/v1
FAULTY=(--target simulated --fault low-byte-signed)

test_a_vector_and_a_baseline_of_version_1() {
    exits 0 panelcheck run "$V1/finding.vec" --target simulated
    exits 1 panelcheck run "$V1/finding.vec" "${FAULTY[@]}"
    gives 0 xfail panelcheck run "$V1/finding.vec" "${FAULTY[@]}" --baseline "$V1/baseline.txt"
}

test_a_result_of_version_1() {
    exits 1 panelcheck run "$V1/finding.vec" "${FAULTY[@]}" --json same.json
    exits 0 panelcheck diff "$V1/failed.json" same.json
    exits 0 panelcheck run "$V1/finding.vec" --target simulated --json mended.json
    exits 1 panelcheck diff "$V1/failed.json" mended.json
    shows out 'A  5A A5 06 83 00 00 01 FF FF'
    shows out 'A  wrong: VP 0000 reads FFFF'
}

test_a_profile_of_version_1() {
    bytes 5AA5 05 82 0000 0001 | panelcheck emulate --profile "$V1/panel.ini" --listen stdio 2>/dev/null | hex >reply
    equal "$(cat reply)" '5A A5 03 82 4F 4B'
}

test_a_capture_of_version_1() {
    exits 1 panelcheck check "$V1/failed.pcap"
    shows out 'VP 0000 reads FFFF'
}
