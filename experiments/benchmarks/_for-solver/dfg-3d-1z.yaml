version: 2
title: "DFG 3D-1Z: steady flow past a cylinder in a square duct, at Re 20"
description: The flow is symmetric about the middle of the span, so half the duct is solved, and the scale of the forces doubles them.
tags: [slow]
include: ../dfg-3d-1z.yaml
golden: benchmarks/dfg-3d-1z
checks: [drag-interval, lift-interval, drop-interval]

controls:
  no-convection: { problem: { flow: { inertia: 0 } } }
  unrefined: { refine: 0.25 }
