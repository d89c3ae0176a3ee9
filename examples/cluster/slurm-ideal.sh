#!/usr/bin/env bash
# One large ideal over Q on Slurm: an array of shards, and a last job that assembles and proves the answer.
# usage: slurm-ideal.sh INPUT SHARDS ANSWER [OPTION OF SBATCH]...
# Run it in a directory that all nodes share. To go on after a time limit, run it again.
# shellcheck disable=SC2016 # The jobs expand these variables themselves.
set -euo pipefail
export INPUT=$1 SHARDS=$2 ANSWER=$3
shift 3

array=$(sbatch --parsable --job-name zdecomp-shard --array "1-$SHARDS" "$@" --wrap \
  'zdecomp primdec --threads "$SLURM_CPUS_ON_NODE" --checkpoint "$ANSWER.checkpoint" \
     --shard "$SLURM_ARRAY_TASK_ID/$SHARDS" -- "$INPUT"')
# `afterany`, because the last job computes whatever a failed shard left out.
sbatch --job-name zdecomp-final --dependency "afterany:${array%%;*}" "$@" --wrap \
  'zdecomp primdec --threads "$SLURM_CPUS_ON_NODE" --checkpoint "$ANSWER.checkpoint" --json -o "$ANSWER" -- "$INPUT"'
