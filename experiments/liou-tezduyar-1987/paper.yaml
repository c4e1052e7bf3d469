version: 1
name: Liou & Tezduyar 1987
title: Finite element solution techniques for large-scale problems in computational fluid dynamics
citation: J. Liou and T. E. Tezduyar, NASA-CR-172004, University of Houston (1987)
items:
  Fig. 3.1: Damping and phase, implicit
  Fig. 3.2: Damping and phase, one pass
  Fig. 3.3: Damping and phase, two passes
  Fig. 5.1: Boundary layer on a two-part mesh
  Fig. 5.2: Implicit elements following a front
  Fig. 6.1: Cosine wave, four schemes
  Fig. 6.2: Cosine wave, implicit elements
  Fig. 6.3: Discontinuity, four schemes
  Fig. 6.4: Discontinuity, implicit elements
  Fig. 6.5: Translating puff, adaptive
  Fig. 6.6: Translating puff, implicit elements
  Fig. 6.7: Translating puff, explicit
  Fig. 6.8: Puff on a two-part mesh, adaptive
  Fig. 6.9: Puff on a two-part mesh, implicit elements
  Fig. 6.10: Puff on a two-part mesh, explicit
  Fig. 6.11: Rotating puff, adaptive
  Fig. 6.12: Rotating puff, implicit elements
  Fig. 6.13: Rotating puff, explicit
  Fig. 6.14: Burgers' shocks
  Fig. 6.15: Element-by-element iterations
  Fig. 6.16: Cylinder, mesh and set-up
  Fig. 6.17: Cylinder, symmetric wake
  Fig. 6.18: Cylinder, shedding
  Fig. 6.19: Cavity at Re 400
  Table 7.1: Savings in storage
schematic: [Fig. 5.2]
abbreviations:
  AIE-1: adaptive implicit-explicit, with one pass a step
  AIE-2: adaptive implicit-explicit, with two passes a step
  EBE: implicit, solved element by element
  EXP-1: explicit, with one pass a step
  EXP-2: explicit, with two passes a step
  IMEX: implicit in a fixed zone, and explicit elsewhere
  IMEX-1: implicit in a fixed zone and explicit elsewhere, with one pass a step
