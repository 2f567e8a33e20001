#!/usr/bin/env bash
# Counts the gate's false alarms and detections, at its default budget and threshold.
# Another core is kept busy in half of the trials.
# usage: [TRIALS=20] gate-trials.sh NETREOPT GATE-FLAG...   (the flags are for our own solvers)
set -euo pipefail
trials=${TRIALS:-20}
work=$(mktemp -d)
busy=
trap '[[ -z $busy ]] || kill "$busy"; rm -rf "$work"' EXIT
cp "$1" "$work/netreopt"
shift

# judge LABEL ROUND GATE-FLAG... sets verdict, and slower to the groups that were blamed.
judge() {
  local label=$1 round=$2 load=idle began=$SECONDS status=0
  shift 2
  if ((round % 2)); then
    while :; do :; done &
    busy=$! load=busy
  fi
  "$work/netreopt" gate "$@" >"$work/verdict" 2>"$work/log" || status=$?
  [[ -z $busy ]] || kill "$busy"
  busy=
  ((status < 2)) || { cat "$work/log" >&2; exit 2; }
  verdict=$(head -n 1 "$work/verdict" | cut -d: -f1)
  slower=$(sed -En 's/^- ([^ ]*) (is slower|has new allocations): ([0-9.]*).*/\1 \3/p' "$work/verdict" | xargs)
  echo "$label, other core $load: $verdict in $((SECONDS - began)) s $slower"
}

# shift_code SIZE gives every package of the fixture code that no benchmark runs, ahead of the code that they do.
shift_code() {
  local package line
  for package in "${packages[@]}"; do
    {
      printf 'package %s\n\nimport "os"\n\nfunc init() {\n' "$package"
      for ((line = 0; line <= $1; line++)); do
        printf '\tif len(os.Args) == %d {\n\t\tprintln(%d)\n\t}\n' $((1000 + 7 * line)) "$line"
      done
      echo '}'
    } >"$package/added.go"
  done
}

# enter FIXTURE goes into a repository of its own with a copy of it.
enter() {
  cp -r "scripts/testdata/$1" "$work/$1"
  pushd "$work/$1" >/dev/null
  git init -q
  git add .
  git -c user.name=trials -c user.email=trials@example.com commit -qm base
}

enter fixture
packages=(codec index pool)
alarms=0 decided=0 caught=0
for ((trial = 0; trial < 2 * trials; trial++)); do
  shift_code "$trial"
  judge "harmless change $((trial + 1))" "$trial" --ref HEAD --package ./...
  [[ $verdict != Regression ]] || alarms=$((alarms + 1))
  [[ $verdict == Undecided ]] || decided=$((decided + 1))
done
for ((trial = 0; trial < trials; trial++)); do
  package=${packages[trial % ${#packages[@]}]}
  shift_code "$trial"
  sed -i.bak 's/passes = 10/passes = 11/' "$package/$package.go"
  judge "$package 10% slower" "$trial" --ref HEAD --package ./...
  mv "$package/$package.go.bak" "$package/$package.go"
  [[ $slower != *"$package.Benchmark"* ]] || caught=$((caught + 1))
done
popd >/dev/null

enter wide
functions=(Compress Count Digest Encode Fold Hash Marshal Match Quote Sort)
packages=(wide)
wide_alarms=0 wide_caught=0 wide_blamed=0
for ((trial = 0; trial < trials / 2; trial++)); do
  shift_code "$trial"
  judge "150 benchmarks, harmless change $((trial + 1))" "$trial" --ref HEAD --package ./...
  [[ $verdict != Regression ]] || wide_alarms=$((wide_alarms + 1))
done
for ((trial = 0; trial < trials; trial++)); do
  function=${functions[trial % ${#functions[@]}]}
  shift_code "$trial"
  sed -i.bak -E "s/(${function,}Passes +=) 4/\1 5/" wide/wide.go
  judge "150 benchmarks, $function 25% slower" $((trial + trial / ${#functions[@]})) --ref HEAD --package ./...
  mv wide/wide.go.bak wide/wide.go
  [[ $slower != *"Benchmark$function/"* ]] || wide_caught=$((wide_caught + 1))
  [[ ${slower//Benchmark$function\//} != *Benchmark* ]] || wide_blamed=$((wide_blamed + 1))
done
popd >/dev/null

solvers=(primal dual kilter auto)
go test -c -trimpath -o "$work/base"
for solver in "${solvers[@]}"; do
  # An overlay wraps the solver, and leaves the checkout as it is.
  source=$PWD/solvers/$solver/$solver.go
  sed 's/^func New(/func newAtFullSpeed(/' "$source" >"$work/$solver.go"
  sed "s/^package .*/package $solver/" scripts/testdata/slow.go >"$work/slow_$solver.go"
  printf '{"Replace": {"%s": "%s", "%s": "%s"}}' "$source" "$work/$solver.go" "${source%/*}/slow.go" "$work/slow_$solver.go" >"$work/overlay"
  go test -c -trimpath -overlay "$work/overlay" -o "$work/$solver"
done
own=0 blamed=0
for ((trial = 0; trial < trials; trial++)); do
  solver=${solvers[trial % ${#solvers[@]}]}
  judge "$solver 8% slower" $((trial + trial / ${#solvers[@]})) --binaries "$work/base" "$work/$solver" "$@"
  [[ $slower != *"solver=$solver/"* ]] || own=$((own + 1))
  [[ ${slower//solver=$solver\//} != *solver=* ]] || blamed=$((blamed + 1))
done

echo "Harmless changes to the fixture: $alarms false alarms, and $decided decided, in $((2 * trials))."
echo "One of its packages 10% slower: caught in $caught of $trials."
echo "Harmless changes among 150 benchmarks: $wide_alarms false alarms in $((trials / 2))."
echo "One of their functions 25% slower: caught in $wide_caught of $trials; another blamed in $wide_blamed."
echo "One solver 8% slower on rhs changes: caught in $own of $trials; another solver blamed in $blamed."
((20 * alarms <= trials && 10 * decided >= 18 * trials && 10 * caught >= 9 * trials))
((20 * wide_alarms <= trials && 10 * wide_caught >= 9 * trials))
((10 * own >= 9 * trials))
