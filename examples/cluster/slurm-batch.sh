#!/usr/bin/env bash
# A batch file on Slurm: each task of an array does one run of lines, and a last job joins the answers in order.
# usage: slurm-batch.sh JOBS PARTS ANSWERS [OPTION OF SBATCH]...
# Run it in a directory that all nodes share. Run again, it does only the parts that are missing from ANSWERS.parts;
# so remove that directory when JOBS or PARTS changes.
# shellcheck disable=SC2016 # The jobs expand these variables themselves.
set -euo pipefail
export JOBS=$1 PARTS=$2 ANSWERS=$3
shift 3
mkdir -p "$ANSWERS.parts"

# The lines go to a file first: in a pipe, a `split` that fails would look like a part with no jobs.
array=$(sbatch --parsable --job-name zdecomp-part --array "1-$PARTS" "$@" --wrap \
  'part=$ANSWERS.parts/$SLURM_ARRAY_TASK_ID
   [ -e "$part" ] || {
     split -n "l/$SLURM_ARRAY_TASK_ID/$PARTS" -- "$JOBS" >"$part.jobs" &&
       zdecomp batch --threads "$SLURM_CPUS_ON_NODE" -o "$part" <"$part.jobs"
   }')
# `afterany`, because a part in which a job failed is complete, but ends with exit code 2.
sbatch --job-name zdecomp-join --dependency "afterany:${array%%;*}" "$@" --wrap \
  '(cd "$ANSWERS.parts" && cat $(seq "$PARTS") >all) && mv "$ANSWERS.parts/all" "$ANSWERS"'
