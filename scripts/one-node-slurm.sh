#!/usr/bin/env bash
# Runs a command beside a one-node Slurm of its own, on loopback, and then removes that Slurm again.
# All its files are in a temporary folder. As root on Debian, it installs the packages that are missing.
set -euo pipefail
export PATH=$PATH:/usr/sbin:/sbin

missing() {
  for program in munged slurmctld slurmd sbatch; do command -v "$program" >/dev/null || return 0; done
  return 1
}
packages=(munge slurmctld slurmd slurm-client)
if missing && [ -f /etc/debian_version ] && [ "$(id -u)" = 0 ]; then
  apt-get update -qq && apt-get install -y -qq --no-install-recommends "${packages[@]}"
fi
if missing; then
  echo "Slurm is missing. On Debian: apt-get install ${packages[*]}" >&2
  exit 1
fi

home=$(mktemp -d)
daemons=()
finish() {
  [ ${#daemons[@]} -lt 3 ] || timeout 10 scancel --me || true
  kill "${daemons[@]}" 2>/dev/null || true
  wait
  rm -rf "$home"
}
trap finish EXIT

free_port() {
  node -e 'const s = net.createServer().listen(0, "127.0.0.1", () => { console.log(`${s.address().port}`); s.close(); })'
}

export SLURM_CONF=$home/slurm.conf
mkdir "$home/state" "$home/spool"
chmod 755 "$home"
cat >"$SLURM_CONF" <<CONF
ClusterName=liouville
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$(free_port)
SlurmdPort=$(free_port)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthInfo=socket=$home/munge.socket
StateSaveLocation=$home/state
SlurmdSpoolDir=$home/spool
SlurmctldPidFile=$home/slurmctld.pid
SlurmdPidFile=$home/slurmd.pid
MailProg=/bin/true
MpiDefault=none
# Containers have no cgroups to give away.
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0
# The node has four CPUs, whatever the machine has.
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=4
PartitionName=all Nodes=localhost Default=YES State=UP
CONF

(umask 077 && head -c 128 /dev/urandom >"$home/munge.key")
munged --foreground --key-file="$home/munge.key" --socket="$home/munge.socket" \
  --pid-file="$home/munged.pid" --seed-file="$home/munged.seed" >"$home/munged.log" 2>&1 &
daemons+=($!)
for _ in $(seq 50); do [ -S "$home/munge.socket" ] || sleep 0.1; done
slurmctld -D >"$home/slurmctld.log" 2>&1 &
daemons+=($!)
slurmd -D -N localhost >"$home/slurmd.log" 2>&1 &
daemons+=($!)

deadline=$((SECONDS + 30))
until [ "$(timeout 5 sinfo --noheader --format=%t 2>/dev/null)" = idle ]; do
  if [ $SECONDS -ge $deadline ]; then
    echo "Slurm did not start:" >&2
    tail -n 20 "$home"/*.log >&2
    exit 1
  fi
  sleep 0.2
done

"$@"
