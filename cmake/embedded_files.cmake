# The files that are compiled into the program.
set(embedded_globs
    corpus/*/*.vec corpus/*/images/* corpus/*/project/* corpus/*/faults.txt corpus/*/questions.txt
    corpus/*/profiles/*.ini conformance/emulator/page/* conformance/dissector/lua/*.lua
    conformance/reports/html/page/*)
