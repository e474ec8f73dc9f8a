# How libFuzzer is run, by scripts/fuzz and bench/targets alike.
# shellcheck disable=SC2034

# Going by the clock would keep a run from repeating.
fixed_options=(-max_len=1024 -timeout=25 -reload=0)

# choose_fuzz_options TARGET: sets fuzz_options.
choose_fuzz_options() {
    fuzz_options=(-max_len=1024 -timeout=25 -print_funcs=0)
    # On these two, counting the passes through each edge costs a third of the runs and reaches no more edges.
    # The usual way of shortening inputs costs a further tenth or more.
    if [[ $1 == codec || $1 == oracle ]]; then fuzz_options+=(-use_counters=0 -reduce_inputs=0 -shrink=1); fi
    # A codec's runs are all short, so there is nothing to gain by weighing them.
    if [[ $1 == codec ]]; then fuzz_options+=(-entropic=0); else fuzz_options+=(-entropic_scale_per_exec_time=1); fi
}

# With the usual 256 MB, each allocation is memory that no cache holds; a run seldom frees 1 MB. A replay shows where a block was allocated.
export ASAN_OPTIONS=quarantine_size_mb=1:thread_local_quarantine_size_kb=64:malloc_context_size=0${ASAN_OPTIONS:+:$ASAN_OPTIONS}
