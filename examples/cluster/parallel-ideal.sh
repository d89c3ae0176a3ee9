#!/usr/bin/env bash
# One large ideal over Q with GNU parallel: each shard does its share of the primes, and a last run proves the answer.
# usage: parallel-ideal.sh INPUT SHARDS ANSWER [OPTION OF PARALLEL]...
# For several hosts that share this directory, add: --sshlogin host1,host2 --workdir .
set -euo pipefail
input=$1 shards=$2 answer=$3
shift 3
work=$answer.checkpoint

# The last run computes whatever a failed shard left out.
seq "$shards" | parallel --quote "$@" \
  zdecomp primdec --threads 1 --checkpoint "$work" --shard "{}/$shards" -- "$input" ||
  echo "some shards failed" >&2
zdecomp primdec --checkpoint "$work" --json -o "$answer" -- "$input"
