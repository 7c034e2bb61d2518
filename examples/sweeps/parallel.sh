#!/bin/sh
# Spreads a sweep over GNU parallel:  parallel.sh EXPERIMENT.yaml SHARDS OUT
# Run it again after an interruption, and each shard resumes. For other machines that share this
# folder, add parallel's --sshlogin and --workdir. AFH names the launcher if it is not on the PATH.
set -eu
afh=${AFH:-afh}
seq "$2" | parallel --quote "$afh" sweep "$1" --shard "{}/$2" --threads 1 --out "$3/shards"
"$afh" merge "$3/shards" --out "$3"
