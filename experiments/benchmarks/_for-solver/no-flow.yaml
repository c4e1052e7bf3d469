version: 2
title: "No flow: a force that the pressure alone should balance"
description: >-
  The exact velocity is zero, which a pressure-robust solver gives to round-off, so the speed is capped and has no order.
  The pressure is compared up to a constant, at the cells' centres.
include: ../no-flow.yaml

parameters: { cells: 32 }
mesh: { rectangle: { cells: [cells, cells] } }
variants: null
scheme: { method: equal-order }

measures:
  speed: { l2: velocity, quadrature: 1, drift: null }
  offset: { average: p - pe, quadrature: 1 }
  pressure-error: { l2: (p - pe - offset) / ra, quadrature: 1, drift: null }

controls:
  no-force: { problem: { flow: { body-force: [0, 0] } } }
  not-a-gradient: { problem: { flow: { body-force: [0, ra * (3 * y^2 - y + 1 + x/10)] } } }
  unrefined: { refine: 0.125 }
