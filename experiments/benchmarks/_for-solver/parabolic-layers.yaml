version: 2
title: Parabolic layers along the flow
description: The rows are graded into the side layers, which are measured on x = 0.5. The layer at the outflow is not resolved, and must not pollute them.
include: ../parabolic-layers.yaml

mesh: { rectangle: { cells: [64, 128], grading: { y: { first: 5e-6, from: both } } } }
variants: null

controls:
  no-diffusion: { problem: { transport: { diffusivity: 0 } } }
  more-diffusion: { problem: { transport: { diffusivity: 1.1 * epsilon } } }
  unrefined: { refine: 0.125 }
