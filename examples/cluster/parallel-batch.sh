#!/usr/bin/env bash
# A batch file with GNU parallel: blocks of 100 jobs go to the next free core, and the answers keep their order.
# usage: parallel-batch.sh JOBS [OPTION OF PARALLEL]... > ANSWERS
# For several hosts, add: --sshlogin host1,host2. On one host, `zdecomp batch JOBS` does the same by itself.
set -euo pipefail
jobs=$1
shift

parallel --pipe --keep-order --max-args 100 "$@" zdecomp batch --threads 1 <"$jobs"
