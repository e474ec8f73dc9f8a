# These tests cover the example firmware port, and the docs that show it.

test_the_port_passes() {
    exits 0 panelcheck run -p unicview --target exec:unicview-port --strict --set reply_ms=5000 \
        --allow hazardous --have audio --have video --have pictures --json r.json
    holds r.json '.summary.pass >= 155'
}

test_the_planted_bug_fails_as_the_readme_shows() {
    local command
    ln -s "$(dirname "$(command -v panelcheck)")" build
    sed -n '/^\$ build\/panelcheck run/,/^```/p' "$ROOT/README.md" | sed '$d' >shown
    command=$(sed -n '1s/^\$ //p' shown)
    exits 1 sh -c "$command"
    diff <(sed '1d; s/ in [0-9.]* s//' shown) <(sed 's/ in [0-9.]* s//' out)
}

test_the_port_shares_no_code_with_the_product() {
    cmake -S "$ROOT/examples/unicview-port" -B alone >out
    cmake --build alone >out
    exits 0 panelcheck run -p unicview --target exec:alone/unicview-port vp/last
}

test_the_vector_in_the_docs_passes() {
    awk '/^```/ { inside = !inside; next } inside' "$ROOT/docs/vectors.md" >doc.vec
    exits 0 panelcheck run doc.vec --json r.json
    equal "$(verdicts r.json)" 'pass pass'
}

test_the_reference_pages_are_current() {
    local protocol
    for protocol in $(panelcheck list | cut -f 1); do
        "$ROOT/scripts/reference" panelcheck "$protocol" | diff - "$ROOT/docs/$protocol-reference.md"
    done
}
