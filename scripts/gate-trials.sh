#!/usr/bin/env bash
# Counts the gate's false alarms on identical code, and how often it catches one
# solver slowed by 15% under one kind of change.
# Another core is kept busy in half of the trials.
# usage: [TRIALS=20] gate-trials.sh NETREOPT GATE-FLAG...
set -euo pipefail
trials=${TRIALS:-20}
solvers=(primal dual kilter auto)
work=$(mktemp -d)
busy=
trap '[[ -z $busy ]] || kill "$busy"; rm -rf "$work"' EXIT
cp "$1" "$work/netreopt"
shift

go test -c -trimpath -o "$work/base"
for solver in "${solvers[@]}"; do
  # An overlay wraps the solver, and leaves the checkout as it is.
  source=$PWD/solvers/$solver/$solver.go
  sed 's/^func New(/func newAtFullSpeed(/' "$source" >"$work/$solver.go"
  sed "s/^package .*/package $solver/" scripts/testdata/slow.go >"$work/slow_$solver.go"
  printf '{"Replace": {"%s": "%s", "%s": "%s"}}' "$source" "$work/$solver.go" "${source%/*}/slow.go" "$work/slow_$solver.go" >"$work/overlay"
  go test -c -trimpath -overlay "$work/overlay" -o "$work/$solver"
done

alarms=0 undecided=0 caught=0 blamed=0 started=$SECONDS
for ((trial = 0; trial < trials; trial++)); do
  load=idle
  if ((trial / ${#solvers[@]} % 2 != trial % 2)); then
    while :; do :; done &
    busy=$! load=busy
  fi
  solver=${solvers[trial % ${#solvers[@]}]}
  for head in base "$solver"; do
    began=$SECONDS status=0
    "$work/netreopt" gate --binaries "$work/base" "$work/$head" "$@" >"$work/verdict" 2>"$work/log" || status=$?
    ((status < 2)) || { cat "$work/log" >&2; exit 2; }
    slower=$(sed -n 's/^- solver=\([a-z]*\)[^ ]* is slower: \([0-9.]*\).*/\1 \2/p' "$work/verdict" | xargs)
    echo "trial $((trial + 1)), other core $load, head $head: $(head -n 1 "$work/verdict" | cut -d: -f1) in $((SECONDS - began)) s $slower"
    if [[ $head == base ]]; then
      alarms=$((alarms + status))
      ! grep -q '^Undecided' "$work/verdict" || undecided=$((undecided + 1))
    else
      [[ $slower != *"$solver"* ]] || caught=$((caught + 1))
      [[ ${slower//$solver/} != *[a-z]* ]] || blamed=$((blamed + 1))
    fi
  done
  [[ -z $busy ]] || kill "$busy"
  busy=
done
echo "Identical code: $alarms false alarms and $undecided undecided in $trials."
echo "One solver 15% slower on rhs changes: caught in $caught of $trials; another solver blamed in $blamed."
echo "A comparison took $(((SECONDS - started) / (2 * trials))) s on average."
((20 * alarms <= trials && 20 * caught >= 19 * trials))
