version: 2
title: De Vahl Davis's heated cavity, from Ra 1e4 to 1e6
description: Air in a square, between a hot left wall and a cold right one. Velocities are in units of the diffusivity over the width.
tags: [slow]
include: ../heated-cavity.yaml

mesh: { rectangle: { cells: [64, 64] } }
sweep: { ra: [1e4, 1e5, 1e6], refine: null }
scheme: { method: equal-order, order: null }

controls:
  no-buoyancy: { problem: { flow: { body-force: [0, 0] } } }
  unrefined: { refine: 0.25 }
