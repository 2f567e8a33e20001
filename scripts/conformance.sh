#!/usr/bin/env bash
# Every solver must give every answer in a data folder, with a proof that verify accepts.
# usage: conformance.sh NETREOPT DATA
set -euo pipefail
netreopt=$1 data=${2:?set DATA to the folder that holds networks/ and series/}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
failures=0

fail() {
  echo "FAIL $*"
  failures=$((failures + 1))
}

for solver in primal dual kilter auto; do
  checked=0
  for table in "$data"/networks/{study,standard,public,edge}/expected.tsv; do
    while IFS=$'\t' read -r name want; do
      network=$(dirname "$table")/$name.min
      checked=$((checked + 1))
      "$netreopt" solve --duals --solver "$solver" "$network" >"$work/solution" 2>"$work/error" || true
      # Only a number past 2^53, in the data or the answer, excuses a range error.
      if grep -q 'out of range' "$work/error" && grep -Eq '[0-9]{17}' "$network" - <<<"$want"; then
        continue
      fi
      got=$(head -n 1 "$work/solution")
      if [[ $got != "s $want" ]]; then
        fail "$solver $network: \"$got\", not \"s $want\" $(cat "$work/error")"
      elif ! verdict=$("$netreopt" verify "$network" "$work/solution"); then
        fail "$solver $network: $verdict"
      fi
    done <"$table"
  done
  for series in "$data"/series/*.chg; do
    name=$(basename "$series")
    checked=$((checked + 1))
    "$netreopt" replay --solver "$solver" "$data/networks/study/${name%%-*}.min" "$series" |
      grep '^s' | cmp -s - "${series%.chg}.expected" || fail "$solver $series"
  done
  echo "$solver: $checked networks and series checked"
done
for series in "$data"/workloads/*.chg.gz; do
  [[ -e $series ]] || continue
  stem=${series%.chg.gz}
  "$netreopt" replay "$stem.min.gz" "$series" | grep '^s' | cmp -s - "$stem.expected" || fail "auto $series"
done
echo "$failures failures"
[[ $failures == 0 ]]
