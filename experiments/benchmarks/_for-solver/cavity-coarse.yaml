version: 2
title: The cavity at Re 1000, to 5%
include: ../cavity-coarse.yaml
golden: benchmarks/cavity-coarse

parameters: { cells: 48 }
variants: null
scheme: { method: equal-order }

controls:
  no-convection: { problem: { flow: { inertia: 0 } } }
  half-the-reynolds-number: { problem: { flow: { viscosity: 2/re } } }
  unrefined: { refine: 0.25 }
