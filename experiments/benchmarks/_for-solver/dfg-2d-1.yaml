version: 2
title: "DFG 2D-1: steady flow past a cylinder in a channel, at Re 20"
include: ../dfg-2d-1.yaml
golden: benchmarks/dfg-2d-1

refine: 3
scheme: { method: equal-order }

controls:
  no-convection: { problem: { flow: { inertia: 0 } } }
  unrefined: { refine: 0.75 }
