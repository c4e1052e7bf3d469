version: 1
title: Stability limits for advection and for diffusion
description: Each run's limit is found by searching the wavenumbers, with the mass parameter r at its lumped, consistent and Padé values.

parameters:
  r: 1/6
fourier: { range: [0.1, 0.2], points: 2 }
scheme: { weighting: supg, stepping: explicit, mass-parameter: r }
sweep:
  r: [0, 1/6, 1/4]

variants:
  implicit: { scheme: { stepping: implicit }, sweep: &choices { scheme.tau: [unit, courant, blended] } }
  one-pass: { scheme: { passes: 1 }, sweep: *choices }
  one-pass-galerkin: { scheme: { passes: 1, weighting: galerkin } }
  two-pass-unit: { scheme: { passes: 2, tau: unit } }
  two-pass-courant: { scheme: { passes: 2, tau: courant } }
  two-pass-blended: { scheme: { passes: 2, tau: blended } }
  diffusion-implicit: &diffusion
    fourier: { peclet: 0 }
    scheme: { weighting: galerkin, stepping: implicit }
    sweep: { r: [0, 1/12, 1/6, 1/4] }
    measures:
      error: { first: &error "`damping-over-physical` - 1" }
      doubled: { last: *error }
      order: { formula: ln(doubled / error) / ln(2), drift: { abs: 1e-4, why: A ratio of errors near round-off. } }
  diffusion-one-pass: { <<: *diffusion, scheme: { weighting: galerkin, passes: 1 } }
  diffusion-two-pass: { <<: *diffusion, scheme: { weighting: galerkin, passes: 2 } }

measures:
  limit: { last: stability-limit }

figures:
  - curves: { largest stable Courant number: limit }
    x: r
    runs: [two-pass-unit, two-pass-courant, two-pass-blended, diffusion-two-pass]
    caption: The two-pass limits grow with the mass parameter.
