version: 2
title: "DFG 2D-3: an inflow that rises to Re 100 and falls again"
description: The flow starts from rest.
tags: [slow]
include: ../dfg-2d-3.yaml

parameters: { rings: 32, front-cells: 24, side-cells: 24, rear-cells: 48, wake-cells: 64 }
sweep: null
scheme: { method: equal-order, order: null, tolerance: 1e-5 }
time: { step: 0.004, snapshots: null }

controls:
  no-convection: { problem: { flow: { inertia: 0 } } }
  unrefined: { refine: 0.5 }
