# How libFuzzer is run, by scripts/fuzz and bench/targets alike.
# shellcheck disable=SC2034

# Going by the clock would keep a run from repeating.
fixed_options=(-max_len=1024 -timeout=25 -reload=0)
fuzz_options=(-max_len=1024 -timeout=25 -entropic_scale_per_exec_time=1)
# With the usual 256 MB, each allocation is memory that no cache holds.
export ASAN_OPTIONS=quarantine_size_mb=10${ASAN_OPTIONS:+:$ASAN_OPTIONS}
