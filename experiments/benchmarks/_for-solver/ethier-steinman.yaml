version: 2
title: Ethier & Steinman's flow in space
description: The pressure is compared up to a constant. Errors are taken at the cells' centres, which suits data in cells and at points alike.
include: ../ethier-steinman.yaml

parameters: { cells: 6 }
mesh: { box: { cells: [cells, cells, cells] } }
time: { steps: 6 }
variants: null
sweep: { refine: [1, 2, 4] }
scheme: { method: fractional-step }

measures:
  velocity-error: { l2: "velocity - [ue, ve, we]", quadrature: 1 }
  level: { average: p - pe, quadrature: 1 }
  pressure-error: { l2: p - pe - level, quadrature: 1 }

controls:
  no-convection: { problem: { flow: { inertia: 0 } } }
  hardly-any-viscosity: { problem: { flow: { viscosity: nu / 100 } } }
