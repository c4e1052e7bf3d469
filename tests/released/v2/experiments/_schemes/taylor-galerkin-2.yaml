version: 2
title: Taylor-Galerkin of second order
description: >-
  Donea 1984. An explicit step, in which the equation itself gives the second time derivative. On linear elements in one
  dimension it is stable to a Courant number of 1/sqrt(3). Our reading: the data do not change in time, diffusion stays of
  first order, and the boundary integrals are left out.
needs-time: true

scheme:
  gamma: 0
  let:
    weight: div(velocity * test(phi)) - reaction * test(phi)
  terms:
    second-order: dt / 2 * weight * (residual - rate(phi))
