#!/usr/bin/env bash
# Builds every target into $OUT, with its dictionary and seeds. Run it from the top of the source.
set -euo pipefail
: "${CC:?}" "${CXX:?}" "${LIB_FUZZING_ENGINE:?}" "${OUT:?}" "${WORK:?}"
build=$WORK/build
built=$build/tests/fuzz

targets=()
for source in tests/fuzz/*_target.c; do targets+=("$(basename "$source" _target.c)"); done

# The runner has none of our libraries, so they go into $OUT/lib. An RPATH, unlike a RUNPATH, also
# serves the libraries that those need. The build type adds no flag to the given ones.
cmake -B "$build" -DCMAKE_BUILD_TYPE=None -DPANELCHECK_FUZZERS=ON -DPANELCHECK_FUZZ_LINK_CXX=ON \
    -DCMAKE_C_COMPILER="$CC" -DCMAKE_C_FLAGS="${CFLAGS:-}" \
    -DCMAKE_CXX_COMPILER="$CXX" -DCMAKE_CXX_FLAGS="${CXXFLAGS:-}" \
    -DPANELCHECK_FUZZ_ENGINE="$LIB_FUZZING_ENGINE" -DPANELCHECK_FUZZ_INSTRUMENT=OFF \
    -DCMAKE_EXE_LINKER_FLAGS="${LDFLAGS:-} -Wl,--as-needed,--disable-new-dtags" \
    -DCMAKE_BUILD_WITH_INSTALL_RPATH=ON -DCMAKE_INSTALL_RPATH="\$ORIGIN/lib"
# LeakSanitizer needs ptrace, which a container may not allow the build's own tools.
ASAN_OPTIONS=detect_leaks=0 \
    cmake --build "$build" --parallel "$(nproc)" --target fuzz-inputs "${targets[@]/#/fuzz-}"

mkdir -p "$OUT/lib"
for target in "${targets[@]}"; do
    name=$OUT/fuzz-$target
    cp "$built/fuzz-$target" "$name"
    ldd "$built/fuzz-$target" |
        awk '$3 ~ /^\// && $1 !~ /^lib(c|m|dl|rt|pthread|resolv|gcc_s)\.so/ { print $3 }' |
        xargs -r cp -L -t "$OUT/lib"
    printf '[libfuzzer]\nmax_len = 4096\n' >"$name.options"
    if [[ -f $built/dictionaries/$target.dict ]]; then
        cp "$built/dictionaries/$target.dict" "$name.dict"
    fi

    seeds=$WORK/seeds/$target
    rm -rf "$seeds" "${name}_seed_corpus.zip"
    mkdir -p "$seeds"
    if [[ -d $built/seeds/$target ]]; then cp -r "$built/seeds/$target/." "$seeds"; fi
    if [[ -f corpus/fuzz/$target.tar.xz ]]; then tar -xJf "corpus/fuzz/$target.tar.xz" -C "$seeds"; fi
    find corpus/fuzz/findings -name "$target-*" -exec cp -t "$seeds" {} +
    if [[ -n $(ls "$seeds") ]]; then zip -q -j -r "${name}_seed_corpus.zip" "$seeds"; fi
done
