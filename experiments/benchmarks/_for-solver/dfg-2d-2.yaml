version: 2
title: "DFG 2D-2: vortex shedding in a channel, at Re 100"
description: The flow starts from rest. The pressure drop is taken half a period after the lift's maximum.
tags: [slow]
include: ../dfg-2d-2.yaml

parameters: { rings: 32, wake-cells: 64 }
scheme: { method: equal-order, tolerance: 1e-5 }
time: { step: 0.004 }

controls:
  no-convection: { problem: { flow: { inertia: 0 } } }
  unrefined: { refine: 0.25 }
