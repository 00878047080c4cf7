#!/usr/bin/env bash
#SBATCH --job-name=wythe
#SBATCH --ntasks=64
#SBATCH --cpus-per-task=1
#SBATCH --mem-per-cpu=1G
#SBATCH --time=01:00:00
#SBATCH --signal=TERM@60
#SBATCH --requeue

# Usage: sbatch scripts/wythe.slurm CASE --samples 10000 --seed 1 --out runs/NAME
# Submit the same line again to resume. Solid units need about 2G a task. See docs/clusters.md.
set -euo pipefail

# Load your site's Python and MPI here, as in: module load python openmpi
source "${WYTHE_VENV:-.venv}/bin/activate"

srun wythe run "$@"
