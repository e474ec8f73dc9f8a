# These tests build, install and use panelcheck as a user would. The builds are not optimised, which halves their time.

# do_the_main_job PROGRAM EXAMPLE: runs a case, and the library's example, without the source tree.
do_the_main_job() {
    exits 0 "$1" run -p unicview --target "exec:$1 emulate -p unicview --listen stdio" --json r.json vp/last
    equal "$(verdicts r.json)" pass
    exits 0 "$2"
    shows out '100%: Checks: 5'
}

test_the_package_installs_and_works() {
    cmake -S "$ROOT" -B built -G Ninja -DCMAKE_BUILD_TYPE=None -DCMAKE_INSTALL_PREFIX=/usr >out
    cmake --build built >out
    (cd built && cpack >../out)
    DESTDIR=$PWD/plain cmake --install built >out
    dpkg-deb --field built/panelcheck_*.deb Depends >depends
    shows depends libserialport0
    mkdir -p root/var/lib/dpkg/{info,updates}
    touch root/var/lib/dpkg/status
    # Unpack into a private root. Configuring the package is left out, as it would run the system's ldconfig.
    PATH=$PATH:/usr/sbin:/sbin dpkg --root="$PWD/root" --log=dpkg.log --force-not-root --unpack built/panelcheck_*.deb >out 2>err
    diff <(cd plain && find usr | sort) <(cd root && find usr | sort)
    rm -rf built plain

    local usr=$PWD/root/usr example=$PWD/root/usr/share/doc/panelcheck/examples flags
    (cd "$usr/share/doc/panelcheck/docs" && grep -oh '](\.\./[^)#]*' ./*.md | cut -c 3- | xargs ls -d) >out
    cmake -S "$example/host-driver" -B by-cmake -DCMAKE_PREFIX_PATH="$usr" >out
    cmake --build by-cmake >out
    do_the_main_job "$usr/bin/panelcheck" by-cmake/display-test

    PKG_CONFIG_PATH=$(dirname "$(find "$usr" -name panelcheck.pc)")
    export PKG_CONFIG_PATH
    read -ra flags <<<"$(pkg-config --cflags --libs panelcheck check)"
    gcc "$example"/host-driver/*.c "${flags[@]}" -Wl,-rpath,"$PKG_CONFIG_PATH/.." -o by-pkg-config
    exits 0 ./by-pkg-config
    clang++ -x c++ -fsyntax-only -Wall -Werror "$usr"/include/panelcheck/*.h
    equal "$(nm -D --defined-only "$PKG_CONFIG_PATH/../libpanelcheck.so" | awk '{ print $3 }' | sort)" \
        "$(grep -oE '^[a-z].*\bpnl_[a-z0-9_]+\(' "$usr/include/panelcheck/panelcheck.h" | grep -oE 'pnl_[a-z0-9_]+\($' | tr -d '(' | sort)"

    CC=clang cmake -S "$example/unicview-port" -B port -DPORT_FUZZERS=ON -DCMAKE_PREFIX_PATH="$usr" >out
    cmake --build port --target fuzz-unicview-port >out
    exits 0 port/fuzz-unicview-port -runs=200

    MANWIDTH=200 man --warnings -l "$usr"/share/man/man1/panelcheck.1* >out 2>err
    shows out 'panelcheck probe -p unicview --target /dev/ttyUSB0 -o panel.ini'
    equal "$(cat err)" ''
    diff <(panelcheck dissector) "$usr/share/panelcheck/panelcheck.lua"
    [[ -s $usr/share/bash-completion/completions/panelcheck ]]
}

test_fetchcontent_gives_the_program_and_the_library() {
    mkdir upstream
    tar -C "$ROOT" --exclude='./build*' --exclude=./.git -c . | tar -C upstream -x
    git -C upstream init -q -b main
    git -C upstream add -A
    git -C upstream -c user.name=test -c user.email=test@localhost commit -qm copy
    mkdir user
    cp -r "$ROOT/examples/host-driver" user
    {
        printf '%s\n' 'cmake_minimum_required(VERSION 3.20)' 'project(user C)'
        sed -n '/^include(FetchContent)/,/^FetchContent_MakeAvailable/p' "$ROOT/docs/library.md" |
            sed "s|GIT_REPOSITORY [^ ]*|GIT_REPOSITORY file://$PWD/upstream|"
        echo 'add_subdirectory(host-driver)'
    } >user/CMakeLists.txt
    cmake -S user -B built -G Ninja >out 2>err
    cmake --build built >out
    rm -rf upstream built/_deps/panelcheck-src
    do_the_main_job built/_deps/panelcheck-build/panelcheck built/host-driver/display-test
}

# complete_line WORD..: prints the completions of the last word.
complete_line() {
    COMP_WORDS=("$@")
    COMP_CWORD=$(($# - 1))
    _panelcheck || true
    echo "${COMPREPLY[*]}"
}

test_completion() {
    # shellcheck source=/dev/null
    source <(make-help bash)
    set +e
    trap - ERR
    local offered
    offered=$(complete_line panelcheck pro && complete_line panelcheck run --ju && complete_line panelcheck run -p mi &&
        complete_line panelcheck run -p mise --set inner && complete_line panelcheck encode --ju)
    set -e
    equal "$(tr '\n' ' ' <<<"$offered")" 'probe --junit mise inner_tail= '
}

test_each_subcommand_has_an_example_with_its_own_options() {
    local name option
    for name in $(panelcheck --help | sed -n 's/^  \([a-z]*\) .*/\1/p'); do
        exits 0 panelcheck "$name" --help
        shows out "example: panelcheck $name "
        for option in $(grep '^example:' out | grep -oE ' --[a-z-]+' || true); do shows out "  $option "; done
    done
}

test_the_codecs_build_for_a_microcontroller_with_no_c_library() {
    local source
    while read -r source; do
        clang --target=thumbv6m-none-eabi -std=c11 -ffreestanding -nostdlibinc -Os -Wall -Werror -I "$ROOT" -c "$source" \
            -o "$(tr / _ <<<"${source#"$ROOT"/}").o"
    done < <(find "$ROOT/codecs" -name '*.c')
    llvm-nm -j --defined-only ./*.o | sort -u >defined
    shows defined pnl_decoder_next
    # Any C compiler may call these, for copying and for division.
    equal "$(llvm-nm -j --undefined-only ./*.o | sort -u | comm -23 - defined | grep -vE '^(__aeabi_|mem(cpy|move|set|cmp)$)' || true)" ''
}
