version: 2
title: A smooth field under advection, diffusion and reaction
description: >-
  The source is made for a solution without layers, in a flow that dominates the diffusion. It shows what a scheme's
  stabilisation costs where none is needed. The set-up is ours.
include: ../_schemes/supg.yaml

parameters: { epsilon: 1e-4 }
functions:
  solution: sin(2 * pi * x) * sin(pi * y)
  slope_x: 2 * pi * cos(2 * pi * x) * sin(pi * y)
  slope_y: pi * sin(2 * pi * x) * cos(pi * y)
mesh:
  rectangle: { x: [0, 1], y: [0, 1], cells: [8, 8], triangles: falling }
problem:
  transport:
    velocity: [1 + y, 1 - x / 2]
    diffusivity: epsilon
    reaction: 1
    source: (1 + y) * slope_x + (1 - x / 2) * slope_y + (5 * pi^2 * epsilon + 1) * solution
    boundary: [{ at: all, value: 0 }]

variants:
  linear: { sweep: { refine: [2, 4, 8] } }
  quadratic: { scheme: { order: 2 }, sweep: { refine: [1, 2, 4] } }
  cubic: { scheme: { order: 3 }, sweep: { refine: [1, 2] } }

measures:
  error: { l2: phi - solution }

league: { run: linear/refine=4, error: error }

controls:
  inconsistent:
    scheme: { terms: { supg: "tau * dot(velocity, grad(test(phi))) * dot(velocity, grad(phi))" } }
    why: The upwind weight is given to the advection alone.

figures:
  - { contours: phi - solution, runs: linear/refine=4, caption: The error on 32 cells each way. }
  - { table: [error], caption: The error's L2 norm. }
