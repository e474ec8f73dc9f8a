# These tests cover the subcommand export, and the messages that point to it.

test_it_writes_what_is_built_in() {
    exits 0 panelcheck export new/folder/
    diff -r -x fuzz -x 'make-project*' "$ROOT/corpus" new/folder/corpus
    equal "$(ls new/folder)" corpus
    shows out "new/folder/corpus/mise: $(find "$ROOT/corpus/mise" -name '*.vec' | wc -l) vectors, and the test project"
    shows out "$(find new -type f | wc -l) files written, 0 already up to date"
    exits 0 panelcheck export -p mise one
    equal "$(ls one/corpus)" mise
}

test_exported_vectors_give_the_same_verdicts() {
    local verdicts='[.cases[] | .protocol + " " + .id + " " + .verdict] | sort[]'
    exits 0 panelcheck export .
    exits 0 panelcheck run --json built-in.json
    exits 0 panelcheck run corpus/*/*.vec --json exported.json
    diff <(jq -r "$verdicts" built-in.json) <(jq -r "$verdicts" exported.json)
    holds exported.json '.summary.pass > 1000'

    exits 1 panelcheck run corpus/unicview/vp.vec vp/last --target 'exec:unicview-port-buggy'
    shows out '-p unicview corpus/unicview/vp.vec vp/last'
    lacks err export
}

test_emulate_takes_each_exported_project() {
    local folder protocol count=0
    exits 0 panelcheck export .
    for folder in corpus/*/project; do
        protocol=$(basename "$(dirname "$folder")")
        exits 0 panelcheck emulate -p "$protocol" --project "$folder" -- true
        count=$((count + 1))
    done
    equal $count "$(panelcheck list assets | grep -c ^test-project)"
}

test_a_file_that_differs_is_replaced_only_by_force() {
    exits 0 panelcheck export -p mise .
    touch -d @0 corpus/mise/baud.vec
    rm corpus/mise/lines.vec
    sed -i 's/case/CASE/' corpus/mise/text.vec
    echo mine >corpus/mise/mine.vec
    exits 2 panelcheck export -p mise .
    shows err './corpus/mise/text.vec differs from the built-in file'
    shows err 'nothing was written, as 1 file differs; --force replaces it'
    shows corpus/mise/text.vec CASE
    [[ ! -e corpus/mise/lines.vec ]]

    exits 0 panelcheck export -p mise --force .
    shows out 'replaced ./corpus/mise/text.vec'
    shows out '2 files written'
    diff -r -x mine.vec "$ROOT/corpus/mise" corpus/mise
    shows corpus/mise/mine.vec mine
    equal "$(stat -c %Y corpus/mise/baud.vec)" 0
}

test_bad_destinations() {
    local words
    for words in '' 'a b' -; do
        # shellcheck disable=SC2086 # The words are meant to be split.
        exits 2 panelcheck export $words
        shows err 'give one folder'
    done
    exits 2 panelcheck export ''
    shows err 'give one folder'
    : >plain
    exits 2 panelcheck export plain
    shows err 'cannot write: Not a directory'
    exits 2 panelcheck export "$(printf 'a/%.0s' {1..2100})"
    shows err 'name is too long'
    mkdir -p corpus/mise
    mkfifo corpus/mise/text.vec
    exits 2 panelcheck export --force .
    shows err 'text.vec: not a plain file'
    equal "$(find corpus -type f)" ''
}

test_a_failure_says_once_how_to_open_its_vector() {
    local failing=(panelcheck run -p unicview --fault vp-14-bits 'vp/*') file line
    exits 1 "${failing[@]}"
    equal "$(cat err)" "panelcheck: the vectors are built in; to open the lines cited, run 'panelcheck export -p unicview .'"
    IFS=: read -r file line < <(grep -om 1 'corpus/[^:]*:[0-9]*' out)
    exits 0 panelcheck export -p unicview .
    sed -n "${line}p" "$file" >cited
    shows cited '< '
    exits 1 "${failing[@]}"
    equal "$(cat err)" ''

    sed -i 1d "$file"
    exits 1 "${failing[@]}"
    shows err "$file differs from the built-in vector that was run"
    rm -r corpus
    exits 0 panelcheck run -p unicview 'vp/*'
    equal "$(cat err)" ''
}

test_list_assets_says_once_how_to_get_the_projects() {
    exits 0 panelcheck list assets
    equal "$(cat err)" "panelcheck: corpus/ is built in; to get its files, run 'panelcheck export .'"
    exits 0 panelcheck list -p unicview-modbus-slave assets
    equal "$(cat err)" ''
    exits 0 panelcheck export .
    exits 0 panelcheck list assets
    equal "$(cat err)" ''
}

test_a_missing_folder_that_looks_like_a_test_project() {
    local advice="'panelcheck export -p mise .' writes the test project to corpus/mise/project"
    exits 2 panelcheck emulate -p mise --project corpus/mise/project -- true
    shows err "corpus/mise/project: there is no such folder; $advice"
    exits 2 panelcheck run -p mise --project ../elsewhere/mise/project/
    shows err "$advice"
    exits 2 panelcheck run -p mise --project test-project
    shows err "$advice"
    exits 2 panelcheck emulate -p unicview-modbus-slave --project corpus/unicview/project -- true
    shows err 'export -p unicview .'
    exits 2 panelcheck emulate -p unicview-modbus-master -- true
    shows err 'export -p unicview-modbus-master .'
    exits 2 panelcheck run -p mise --project promise/project
    shows err 'promise/project: cannot read'
    lacks err export
}
