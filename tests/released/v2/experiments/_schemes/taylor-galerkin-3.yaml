version: 2
title: Taylor-Galerkin of third order
description: >-
  Donea 1984. The third time derivative joins the mass matrix. On linear elements in one dimension it is stable to a
  Courant number of 1, where it is exact. Our reading: the data do not change in time, diffusion stays of first order, and
  the boundary integrals are left out.
needs-time: true

scheme:
  gamma: 0
  let:
    weight: div(velocity * test(phi)) - reaction * test(phi)
  terms:
    second-order: dt / 2 * weight * (residual - rate(phi))
    third-order: dt^2 / 6 * weight * (dot(velocity, grad(rate(phi))) + reaction * rate(phi))
