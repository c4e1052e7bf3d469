version: 2
title: LeVeque's three bodies, turned once
description: After a whole turn the exact answer is the start, so the field is also compared after a quarter of one. A scheme need not keep its bounds.
include: ../three-bodies.yaml

parameters: { cells: 32 }
functions:
  turned_cylinder: hypot(y - 0.5, x - 0.25) <= 0.15 and (abs(y - 0.5) >= 0.025 or x <= 0.15)
  turned_cone: max(0, 1 - hypot(y - 0.5, x - 0.75) / 0.15)
  turned_hump: (1 + cos(pi * min(1, hypot(y - 0.25, x - 0.5) / 0.15))) / 4
  turned: turned_cylinder + turned_cone + turned_hump
time: { snapshots: [pi / 2] }
variants: null
sweep: { refine: [1, 4] }
scheme: { weighting: supg }

measures:
  error: { integral: abs(phi - bodies), quadrature: 7 }
  quarter-error: { integral: abs(phi - turned), quadrature: 7, time: pi / 2 }

controls:
  no-flow: { problem: { transport: { velocity: [0, 0] } } }
  clockwise: { problem: { transport: { velocity: [y - 0.5, 0.5 - x] } } }
