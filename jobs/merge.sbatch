#!/bin/bash
# Joins the N shards that shard.sbatch left in FOLDER. The program is found as in search.sbatch.
#
#   sbatch --dependency=afterok:ARRAY merge.sbatch STORE.h5 FOLDER N
#
#SBATCH --job-name=psphunt-merge
#SBATCH --ntasks=1
#SBATCH --time=01:00:00
#SBATCH --kill-on-invalid-dep=yes
set -u

count=${3:?usage: sbatch merge.sbatch STORE.h5 FOLDER N}
PATH=$PWD/build:$PATH
exec "${PSPHUNT:-psphunt}" merge --store "$1" -- "$2"/*-of-"$count".h5
