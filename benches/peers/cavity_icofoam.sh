#!/usr/bin/env bash
# The cavity tutorial of OpenFOAM's icoFoam, changed to match cases/cavity.yaml. It runs on one core.
# usage: cavity_icofoam.sh CELLS [tuned]
set -euo pipefail
cells=$1
export WM_PROJECT_DIR=${WM_PROJECT_DIR:-/usr/share/openfoam}
tutorials=${FOAM_TUTORIALS:-/usr/share/doc/openfoam-examples/examples}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp -r "$tutorials"/incompressible/icoFoam/cavity/cavity/* "$work"
cd "$work"

change() { foamDictionary "$1" -entry "$2" -set "$3" >/dev/null; }
sed -i -e 's/^scale .*/scale 1;/' -e "s/20 20 1/$cells $cells 1/" system/blockMeshDict
change constant/transportProperties nu 1e-3
change system/controlDict endTime 40
change system/controlDict deltaT "$(awk -v n="$cells" 'BEGIN { print 0.8 / n }')"
change system/controlDict writeInterval $((50 * cells))
if [[ ${2:-} == tuned ]]; then
  # The user guide's advice for the pressure on a large mesh.
  change system/fvSolution solvers.p '{ solver GAMG; smoother DICGaussSeidel; tolerance 1e-6; relTol 0.05; }'
  change system/fvSolution solvers.pFinal '{ solver GAMG; smoother DICGaussSeidel; tolerance 1e-6; relTol 0; }'
fi
blockMesh >/dev/null
icoFoam >/dev/null

# The centre line runs between the two middle columns of cells.
grep '^(.*)$' 40/U | tr -d '()' | awk -v n="$cells" '
  { column = (NR - 1) % n }
  column == n / 2 - 1 || column == n / 2 { u[int((NR - 1) / n)] += $1 / 2 }
  END { for (row in u) if (u[row] < least) least = u[row]; print "u-min", least }'
