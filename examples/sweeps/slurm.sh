#!/bin/sh
# Spreads a sweep over a Slurm job array:  slurm.sh EXPERIMENT.yaml SHARDS OUT
# All nodes must share this folder and one build of afh. Submit it again after a time limit or a failed
# node, and each shard resumes. AFH names the launcher if it is not on the PATH.
set -eu
export AFH="${AFH:-afh}" EXPERIMENT="$1" SHARDS="$2" OUT="$3"
# shellcheck disable=SC2016 # The jobs expand these.
array=$(sbatch --parsable --export=ALL --job-name=afh-sweep --array="1-$SHARDS" --cpus-per-task=4 --mem=2G --time=1:00:00 \
  --wrap='"$AFH" sweep "$EXPERIMENT" --shard "$SLURM_ARRAY_TASK_ID/$SHARDS" --threads "$SLURM_CPUS_PER_TASK" --out "$OUT/shards"')
# After any end, not only success: the merge is what names a shard that failed.
# shellcheck disable=SC2016
sbatch --export=ALL --job-name=afh-merge --dependency="afterany:${array%%;*}" --mem=2G --wrap='"$AFH" merge "$OUT/shards" --out "$OUT"'
