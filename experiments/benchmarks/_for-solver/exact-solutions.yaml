version: 2
title: A Taylor-Green vortex that decays as a stream carries it
description: Errors are taken at the cells' centres, which suits data in cells and at points alike.
include: ../exact-solutions.yaml

parameters: { cells: 16 }
mesh: { rectangle: { cells: [cells, cells] } }
sweep: { refine: [1, 2, 4] }
variants:
  fractional-step: null
  multicorrector: null
  vorticity: null
  taylor-hood: null
  flux: { measures: { error: { quadrature: 1 } } }
  vortex:
    problem:
      flow:
        viscosity: 0.02
        initial: [eu, ev]
        boundary: [{ at: all, velocity: [eu, ev] }]
    time: { end: 0.4, steps: 128 }
    measures:
      error: { l2: "[u - eu, v - ev]", quadrature: 1 }

controls:
  no-convection: { runs: vortex, problem: { flow: { inertia: 0 } } }
  flux-outward:
    runs: flux
    problem: { transport: { boundary: [{ at: right, flux: -exp(x) * sin(y) }, { at: [left, bottom, top], value: exp(x) * sin(y) }] } }
