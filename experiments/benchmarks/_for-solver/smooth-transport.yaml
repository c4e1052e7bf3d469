version: 2
title: A smooth field under advection, diffusion and reaction
description: Each of the three terms matters at this diffusivity. Errors are taken at the cells' centres, which suits data in cells and at points alike.
include: ../smooth-transport.yaml

parameters: { epsilon: 0.05, cells: 16 }
mesh: { rectangle: { cells: [cells, cells] } }
variants: null
sweep: { refine: [1, 2, 4] }

measures:
  error: { l2: phi - solution, quadrature: 1 }

controls:
  no-diffusion: { problem: { transport: { diffusivity: 0 } } }
  twice-the-diffusion: { problem: { transport: { diffusivity: 2 * epsilon } } }
  no-reaction: { problem: { transport: { reaction: 0 } } }
  flow-reversed: { problem: { transport: { velocity: [-1 - y, x / 2 - 1] } } }
