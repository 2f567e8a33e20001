#!/usr/bin/env bash
# Starts a one-node Slurm in a network namespace of its own, submits a quick
# study as four shards, and checks the merged report. It needs root.
# usage: slurm-test.sh NETREOPT
set -euo pipefail
if [[ -z ${IN_OWN_NETWORK:-} ]]; then
  IN_OWN_NETWORK=1 exec unshare -n "$0" "$(realpath "$1")"
fi
netreopt=$1
ip link set lo up
ip address add 127.0.0.2/8 dev lo # name lookups need an address besides 127.0.0.1

work=$(mktemp -d)
daemons=()
trap 'kill "${daemons[@]}" 2>/dev/null; wait; rm -rf "$work"' EXIT
mkdir "$work"/{state,spool}
node=$(hostname -s)
export SLURM_CONF=$work/slurm.conf
cat >"$SLURM_CONF" <<CONF
ClusterName=test
SlurmctldHost=$node(127.0.0.1)
SlurmUser=root
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
NodeName=$node NodeAddr=127.0.0.1 CPUs=$(nproc)
PartitionName=all Nodes=ALL Default=YES State=UP
CONF
slurmctld -D >"$work/slurmctld.log" 2>&1 &
daemons+=($!)
slurmd -D >"$work/slurmd.log" 2>&1 &
daemons+=($!)

await() {
  for _ in {1..180}; do
    eval "$1" && return
    sleep 1
  done
  echo "gave up waiting for: $1" >&2
  tail -n 20 "$work"/*.log >&2
  exit 1
}
await '[[ $(sinfo --noheader --format=%t 2>/dev/null) == idle ]]'

# The folder's name checks that no shell reads it.
out="$work/it's \$HOME; 100%a"
"$netreopt" study --quick --slurm 4 --sbatch=--time=5 --out "$out"
await '[[ -z $(squeue --noheader) ]]'
cat "$out/slurm-report.log"
(($(cat "$out"/results-{1,2,3,4}-of-4.txt | grep -c '^Benchmark') == 216))
(($(wc -l <"$out/observations.csv") == 217))
grep -q '"missing": \[\]' "$out/report.json"
grep -q '^within,error,72,' "$out/anova.csv"
echo "Four Slurm shards merged into a full report."
