"""DFG 2D-1 in NGSolve, on curved P3/P2 elements: the peer of the bundled benchmarks/dfg-2d-1."""

import netgen.geom2d
import ngsolve
from ngsolve import Grad, InnerProduct, div

HEIGHT = 0.41
CELL_SIZE = 0.07
ORDER = 3


def main() -> None:
    outline = netgen.geom2d.SplineGeometry()
    outline.AddRectangle((0, 0), (2.2, HEIGHT), bcs=("solid", "open", "solid", "inflow"))
    outline.AddCircle((0.2, 0.2), 0.05, bc="body", leftdomain=0, rightdomain=1, maxh=CELL_SIZE / 8)
    mesh = ngsolve.Mesh(outline.GenerateMesh(maxh=CELL_SIZE))
    mesh.Curve(ORDER)

    velocities = ngsolve.VectorH1(mesh, order=ORDER, dirichlet="solid|inflow|body")
    mixed = velocities * ngsolve.H1(mesh, order=ORDER - 1)
    (u, p), (w, q) = mixed.TnT()
    momentum = Grad(u) * u * w + InnerProduct(Grad(u), Grad(w)) / 1000 - p * div(w)
    # The manual advises compiling a nonlinear integrand.
    equations = ngsolve.BilinearForm((momentum - q * div(u)).Compile() * ngsolve.dx)

    state = ngsolve.GridFunction(mixed)
    velocity, pressure = state.components
    across = ngsolve.y / HEIGHT
    velocity.Set((1.2 * across * (1 - across), 0), definedon=mesh.Boundaries("inflow"))
    ngsolve.solvers.Newton(equations, state, maxerr=1e-8, inverse="umfpack", printing=False)

    reactions = state.vec.CreateVector()
    equations.Apply(state.vec, reactions)
    for name, direction in [("cd", (1, 0)), ("cl", (0, 1))]:
        on_body = ngsolve.GridFunction(mixed)
        on_body.components[0].Set(direction, definedon=mesh.Boundaries("body"))
        print(name, -500 * InnerProduct(reactions, on_body.vec))
    print("drop", pressure(mesh(0.15, 0.2)) - pressure(mesh(0.25, 0.2)))


if __name__ == "__main__":
    with ngsolve.TaskManager():
        main()
