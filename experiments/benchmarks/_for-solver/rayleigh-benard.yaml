version: 2
title: The onset of Rayleigh-Bénard convection
description: The Rayleigh number is `low` until t = 3 and `high` after it. The onset is where the line through the two rates of growth passes zero.
include: ../rayleigh-benard.yaml

mesh: { rectangle: { cells: [48, 24] } }
sweep: null
scheme: { method: equal-order, order: null }

controls:
  no-buoyancy: { problem: { flow: { body-force: [0, 0] } } }
  unrefined: { refine: 0.25 }
