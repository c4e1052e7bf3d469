version: 2
title: Graetz's problem in a computed pipe flow
description: A blunt, cold stream enters a heated pipe of unit diameter at Re 50. The Nusselt number is read 160 diameters along.
include: ../graetz.yaml

mesh: { rectangle: { cells: [64, 64], grading: { y: { expansion: 1/8 } } } }
sweep: null
scheme: { method: equal-order, order: null }

controls:
  plane-channel: { mesh: { axisymmetric: false } }
  slipping-wall:
    problem: { flow: { boundary: [{ at: left, velocity: [1.5 * (1 - (2*y)^4), 0] }, { at: top, slip: true }] } }
  unrefined: { refine: 0.125 }
