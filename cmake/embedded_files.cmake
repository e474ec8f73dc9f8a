# The files that are compiled into the program.
set(embedded_globs
    corpus/*/*.vec corpus/*/images/* corpus/*/project/* corpus/*/faults.txt corpus/*/questions.txt
    corpus/*/project-check.txt corpus/*/profiles/*.ini emulator/page/* captures/dissector/lua/*.lua
    reports/html/page/*)
