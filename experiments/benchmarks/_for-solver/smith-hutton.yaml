version: 2
title: Smith and Hutton's front, carried round a bend
description: The rows shrink towards the floor, since the field is singular where the inlet meets the outlet.
include: ../smith-hutton.yaml

mesh: { rectangle: { cells: [240, 80], grading: { y: { expansion: 4 } } } }
variants: null
sweep: { peclet: [10, 100, 1000, 1e6] }

controls:
  no-diffusion: { problem: { transport: { diffusivity: 0 } } }
  half-the-peclet-number: { problem: { transport: { diffusivity: 2 / peclet } } }
  unrefined: { refine: 0.25 }
