# Prints how many documented cases of a JSON result are decided, and how many apply to its settings.
[.cases[] | select(.evidence == "documented" and (.reason // "" | test("^needs [a-z0-9_]+=") | not))]
| "\(map(select(.verdict == "pass" or .verdict == "fail")) | length) \(length)"
