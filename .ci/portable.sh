# shellcheck shell=bash
# Sets up Cargo to build for the class of processors that $1 names. .ci/release and .ci/wheel read this file.
machine=$(uname -m)
if [[ $machine = x86_64 ]]; then level=${1:-x86-64-v3}; else level=${1:-armv8-a}; fi

.ci/setup jq
# FLINT tunes itself to the build machine unless it is told otherwise, and Cargo does not rebuild it when these
# variables change. A target directory that is given must therefore have been built with the same ones.
export build_alias=$machine-pc-linux-gnu CFLAGS="-O3 -march=$level"
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$PWD/target/portable-$level}
