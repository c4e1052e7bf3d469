version: 2
title: "No flow: a force that the pressure alone should balance"
description: >
  The force on this Stokes flow is a gradient, so the exact velocity is zero however strong it is. A method that is not
  pressure-robust moves the fluid in proportion, unless its elements hold the cubic pressure. The cells are triangles,
  since rows of rectangles would balance a vertical force by symmetry.

parameters: { ra: 1000 }
functions:
  pe: ra * (y^3 - y^2/2 + y - 7/12)
mesh:
  rectangle: { x: [0, 1], y: [0, 1], cells: [8, 8], triangles: rising }
problem:
  flow:
    viscosity: 1
    inertia: 0
    body-force: [0, ra * (3 * y^2 - y + 1)]
    boundary:
      - { at: all, velocity: [0, 0] }
scheme: { method: taylor-hood }

variants:
  taylor-hood: { sweep: { refine: [1, 2] } }
  stronger: { sweep: { ra: [1e4, 1e6] } }
  grad-div:
    parameters: { penalty: 1 }
    scheme: { terms: { grad-div: penalty * div(velocity) * div(test(velocity)) } }
    sweep: { penalty: [1e3, 1e4] }
  equal-order: { scheme: { method: equal-order }, sweep: { refine: [2, 4] } }
  quartic: { scheme: { order: 4 } }

measures:
  speed: { l2: velocity, drift: &drift { abs: 1e-10, why: At order 4 it is round-off. } }
  pressure-error: { l2: (p - pe) / ra, drift: *drift }
league: { run: taylor-hood/refine=2, error: speed }

controls:
  not-a-gradient:
    problem: { flow: { body-force: [0, ra * (3 * y^2 - y + 1 + x/100)] } }
    why: A hundredth of the force has a curl.

figures:
  - { table: [speed, pressure-error], caption: "The L2 norms of the velocity, and of the pressure's error over Ra." }
  - { contours: "hypot(u, v)", runs: [taylor-hood/refine=1, equal-order/refine=2], caption: The spurious speed. }
