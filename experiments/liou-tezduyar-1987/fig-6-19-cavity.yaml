version: 1
title: The cavity at Reynolds number 400
reproduces: [Fig. 6.19]
include: _cavity.yaml
description: At t = 10 the flow is not yet steady. Differences are the largest over the mesh, as a percentage of the implicit field's largest value.

variants:
  IMEX:
    measures:
      implicit-elements: { last: implicit-cells }
      bandwidth: { last: 100 * bandwidth }
      renumbered-bandwidth: { last: 100 * `renumbered-bandwidth` }
  implicit: { scheme: { stepping: implicit } }
  EBE: { scheme: { stepping: implicit, linear-solver: ebe, ebe: { tolerance: 0.1 } } }

measures:
  psi-min: { min: psi }
  psi-difference: { largest: psi, minus: &relative { run: implicit, relative: true } }
  omega-difference: { largest: omega, minus: *relative }
  psi-percent: { formula: 100 * `psi-difference` }
  omega-percent: { formula: 100 * `omega-difference` }

figures:
  - label: Fig. 6.19
    runs: IMEX
    caption: The implicit-explicit solution at t = 10.
    panels:
      - { mesh: implicit, title: implicit elements }
      - { contours: psi, title: streamlines }
      - { contours: psi, title: corner streamlines, filled: false, levels: [-1e-3, -1e-4, 1e-6, 5e-6, 1e-5, 5e-5, 1e-4, 2e-4, 3e-4, 4e-4, 5e-4] }
      - { contours: omega, title: vorticity, levels: [-8, -5, -4, -3, -2, -1, -0.5, 0, 0.5, 1, 2, 3, 5] }
