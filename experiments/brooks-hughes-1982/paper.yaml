version: 1
name: Brooks & Hughes 1982
title: Streamline upwind/Petrov-Galerkin formulations for convection dominated flows with particular emphasis on the incompressible Navier-Stokes equations
citation: A. N. Brooks and T. J. R. Hughes, Computer Methods in Applied Mechanics and Engineering 32 (1982) 199-259
items:
  Fig. 1.1: Wiggles ahead of a block
  Fig. 2.1: Model problem, central differences
  Fig. 2.2: Model problem, upwind differences
  Fig. 2.3: A continuous upwind weighting function
  Fig. 3.1: Crosswind diffusion
  Fig. 3.2: The SUPG weighting function
  Fig. 3.3: Three upwind functions
  Fig. 3.4: An element's axes
  Fig. 3.5: Skew advection, set-up
  Fig. 3.6: Skew advection, natural outflow
  Fig. 3.7: Skew advection, essential outflow
  Fig. 3.8: Rotating hill, set-up
  Fig. 3.9: Rotating hill, solutions
  Fig. 3.10: Source problem, set-up
  Fig. 3.11: Source problem, solutions
  Fig. 3.12: A hill advected in one dimension
  Fig. 3.13: Rotating cone, set-up
  Fig. 3.14: Rotating cone after one turn
  Fig. 3.15: A cone leaving the mesh
  Fig. 4.1: Explicit stability limits
  Fig. 4.2: Damping ratio, one pass
  Fig. 4.3: Damping ratio, two passes
  Fig. 4.4: Numerical over physical damping, one pass
  Fig. 4.5: Numerical over physical damping, two passes
  Fig. 4.6: Phase error
  Table 5.1: Flow chart of the algorithm
  Fig. 5.1: Cost model in two dimensions
  Fig. 5.2: Cost model in three dimensions
  Fig. 6.1: Cylinder, set-up
  Fig. 6.2: Cylinder mesh
  Fig. 6.3: Cylinder mesh, detail
  Fig. 6.4: Symmetric wake, velocity
  Fig. 6.5: Symmetric wake, moving-frame streamlines
  Fig. 6.6: Symmetric wake, pressure and vorticity
  Fig. 6.7: Surface pressure and friction
  Fig. 6.8: The perturbation
  Fig. 6.9: History of the flow
  Fig. 6.10: Onset of shedding, velocity
  Fig. 6.11: Onset of shedding, streamlines
  Fig. 6.12: Onset of shedding, moving-frame streamlines
  Fig. 6.13: The street, half a cycle apart
  Table 6.1: Implicit against explicit cost
schematic: [Fig. 3.4, Table 5.1]
abbreviations:
  G: Galerkin's method, without upwinding
  QU: quadrature upwinding
  SU1: streamline upwind/Petrov-Galerkin, with the advection term at one Gauss point
  SU2: streamline upwind/Petrov-Galerkin, with 2 by 2 Gauss points
