# This jq program sums up how many faults a fuzzer found, and how soon.
# Each line of its input is one attempt: PROTOCOL FAULT SHOWS SEED FOUND COUNT, and any further words.
# With "--arg by protocol", it does not tell apart where the faults show.
def median: sort | .[length / 2 | floor] // "-";

def row($name):
    group_by([.protocol, .fault]) as $faults
    | map(select(.found) | .count) as $counts
    | [$name, ($faults | length), ($faults | map(select(any(.found))) | length),
       ($faults | map(select(all(.found))) | length), ($counts | median),
       ($counts | sort | .[length * 0.9 | floor] // "-")]
    | "| " + (map(tostring) | join(" | ")) + " |";

[split("\n")[] | split(" ") | select(length > 1)
    | {protocol: .[0], fault: .[1], shows: (.[2] | sub("project"; "wire")), found: (.[4] == "1"), count: (.[5] | tonumber)}]
| "| Protocol | Faults | Found with any seed | With every seed | Median \($unit) | 90th percentile |",
  "|---|---|---|---|---|---|",
  if $ARGS.named.by == "protocol" then (group_by(.protocol)[] | row("`\(.[0].protocol)`")), row("All") else
  (map(select(.shows == "wire")) | (group_by(.protocol)[] | row("`\(.[0].protocol)`")), row("All on the wire")),
  (map(select(.shows == "panel")) | select(length > 0) | row("Only on the panel")),
  (map(select(.shows == "quirk")) | select(length > 0) | row("Only as a quirk"))
  end
