#!/usr/bin/env bash
# Follow a LAMMPS run on the map of carbon crystals: examples/lammps/run.sh [OUT]
# Needs `pipeline` and `lmp` on PATH; `pip install "lammps[mpi]"` gives the latter.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
mkdir -p "${1:-$here/out}"
cd "${1:-$here/out}"

# Where LAMMPS finds C.lcbop; the default suits the pip package.
LAMMPS_POTENTIALS=${LAMMPS_POTENTIALS:-$(python3 -c 'import lammps; print(*lammps.__path__)')/share/lammps/potentials}
export LAMMPS_POTENTIALS

pipeline run "$here/../carbon/config.yaml" --out map
lmp -in "$here/melt.in" -screen none
pipeline project map/model.npz melt.dump --set 'input.types=[C]' --out path
