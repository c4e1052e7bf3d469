version: 2
title: Kovasznay's flow
description: The pressure is compared up to a constant. Errors are taken at the cells' centres, which suits data in cells and at points alike.
include: ../kovasznay.yaml

parameters: { cells: 12 }
mesh: { rectangle: { cells: [cells * 3/2, cells * 2] } }
variants: null
sweep: { refine: [1, 2, 4] }
scheme: { method: equal-order }

measures:
  velocity-error: { l2: "velocity - [ue, ve]", quadrature: 1 }
  offset: { average: p - pe, quadrature: 1 }
  pressure-error: { l2: p - pe - offset, quadrature: 1 }

controls:
  no-convection: { problem: { flow: { inertia: 0 } } }
  wrong-viscosity: { problem: { flow: { viscosity: 1.1/re } } }
