version: 2
title: The flow schemes on a steady vortex
description: >-
  A force holds a Taylor-Green vortex steady. Equal orders have no stable pressure by themselves. With PSPG it converges,
  and the velocity has the full order of its elements.

parameters: { nu: 0.05 }
functions:
  eu: sin(pi * x) * cos(pi * y)
  ev: -cos(pi * x) * sin(pi * y)
  ep: (cos(2 * pi * x) + cos(2 * pi * y)) / 4
mesh:
  rectangle: { x: [0, 1], y: [0, 1], cells: [8, 8] }
problem:
  flow:
    viscosity: nu
    body-force: [2 * pi^2 * nu * eu, 2 * pi^2 * nu * ev]
    boundary: [{ at: all, velocity: [eu, ev] }]
sweep: { refine: [2, 3] }

variants:
  taylor-hood: { include: ../_schemes/taylor-hood.yaml }
  grad-div: { include: ../_schemes/grad-div.yaml }
  supg-pspg: { include: ../_schemes/supg-pspg.yaml }
  multiscale: { include: ../_schemes/multiscale.yaml }

measures:
  velocity-error: { l2: "velocity - [eu, ev]" }
  pressure-error: { l2: p - ep }

controls:
  no-pspg: { runs: [supg-pspg, multiscale], scheme: { terms: { pspg: null } }, why: Nothing stabilises the pressure. }
  wrong-term:
    runs: grad-div
    scheme: { terms: { grad-div: "bulk * curl(velocity) * curl(test(velocity))" } }
    why: The curl is penalised in place of the divergence.

figures:
  - { table: [velocity-error, pressure-error], caption: The errors' L2 norms. }
