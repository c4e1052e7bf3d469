version: 2
title: Gartling's backward-facing step at Re 800
description: The channel starts at the step. Each bubble ends where the shear on its wall changes sign.
tags: [slow]
include: ../gartling-step.yaml

mesh: { rectangle: { cells: [240, 64] } }
sweep: null
scheme: { method: equal-order, order: null }

measures:
  flow-rate: { integral: u, along: { x: 7 } }

controls:
  no-convection: { problem: { flow: { inertia: 0 } } }
  unrefined: { refine: 0.25 }
