version: 2
title: The orders and limits of Taylor-Galerkin
description: >-
  A wave goes round a periodic line. A sine shows each scheme's order. A square wave holds every wavenumber, and so
  shows the Courant number to which each is stable.

parameters: { courant: 0.5, cells: 20, periods: 1 }
functions:
  wave: sin(2 * pi * (x - t))
mesh:
  line: { x: [0, 1], cells: cells }
  periodic: x
problem:
  transport: { velocity: 1, initial: wave }
time: { end: periods, step: courant / cells }

variants:
  second: { include: ../_schemes/taylor-galerkin-2.yaml, sweep: &meshes { cells: [20, 40, 80] } }
  third: { include: ../_schemes/taylor-galerkin-3.yaml, sweep: *meshes }
  second-square:
    include: ../_schemes/taylor-galerkin-2.yaml
    <<: &square { parameters: { periods: 20 }, functions: { wave: "sin(2 * pi * (x - t - 0.01)) > 0.4" } }
    sweep: { courant: [0.57, 0.59] }
  third-square: { include: ../_schemes/taylor-galerkin-3.yaml, <<: *square, sweep: { courant: [0.99, 1, 1.05] } }

measures:
  error: { largest: abs(phi - wave) }

controls:
  no-third-term:
    runs: [third, third-square]
    scheme: { terms: { third-order: null } }
    why: The mass matrix is left as it is.
  whole-step:
    runs: [second, second-square]
    scheme: { terms: { second-order: dt * weight * (residual - rate(phi)) } }
    why: The half is missing from the Taylor series.

figures:
  - curves: phi
    runs: [second-square/courant=0.57, third-square/courant=0.99, third-square/courant=1]
    caption: The square wave after 20 periods.
