version: 2
title: Layers where reaction dominates
description: The mesh is graded into the layers, which are a thousandth wide. Errors are taken at the cells' centres, which suits data in cells and at points alike.
include: [../reaction-layers.yaml, ../../_schemes/galerkin.yaml]

mesh: { rectangle: { cells: [28, 28], grading: { x: &fine { first: 4e-4, from: both }, y: *fine } } }
variants: null
sweep: { refine: [1, 2, 4] }

measures:
  error: { l2: phi - solution, quadrature: 1 }

controls:
  no-flow: { problem: { transport: { velocity: [0, 0] } } }
  flow-reversed: { problem: { transport: { velocity: [-stream, 0] } } }
  twice-the-diffusion: { problem: { transport: { diffusivity: 2 * epsilon } } }
