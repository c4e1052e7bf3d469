"""The rotating cone under SUPG in scikit-fem: the peer of cases/cone.yaml.

usage: cone_skfem.py CELLS STEPS
"""

import sys
from typing import Any

import numpy
import skfem
from scipy.sparse.linalg import splu


def revolve(cells: int, steps: int) -> Any:
    """The interior nodal values after one turn, by the trapezoidal rule with one factorisation."""
    ticks = numpy.linspace(-0.5, 0.5, cells + 1)
    space = skfem.Basis(skfem.MeshQuad.init_tensor(ticks, ticks), skfem.ElementQuad1(), intorder=3)
    x, y = space.global_coordinates().value
    # Brooks & Hughes (3.3.11): kbar from the centre's velocity, over the local speed squared.
    kbar = (abs(x.mean(axis=1)) + abs(y.mean(axis=1))) / (cells * 15**0.5)
    tau = kbar[:, None] / (x**2 + y**2)

    def carried(shape: Any) -> Any:
        return x * shape.grad[1] - y * shape.grad[0]

    def half_step(dt: float) -> Any:
        form = skfem.BilinearForm(lambda phi, w, _: (w + tau * carried(w)) * (phi + dt / 2 * carried(phi)))
        return form.assemble(space)[interior][:, interior]

    interior = space.mesh.interior_nodes()
    dt = 2 * numpy.pi / steps
    # SuperLU's manual advises these settings for a symmetric pattern with a strong diagonal.
    implicit = splu(half_step(dt).tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0.1, options={"SymmetricMode": True})
    explicit = half_step(-dt)
    distance = numpy.hypot(*(space.mesh.p[:, interior] + [[8 / 30], [0]]))
    phi = numpy.where(distance < 1 / 6, numpy.cos(3 * numpy.pi * distance) ** 2, 0)
    for _ in range(steps):
        phi = implicit.solve(explicit @ phi)
    return phi


if __name__ == "__main__":
    cone = revolve(int(sys.argv[1]), int(sys.argv[2]))
    print("height", cone.max(), "trough", cone.min())
