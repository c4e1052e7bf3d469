version: 1
title: The cost of a penalty solve against a pressure Poisson solve
reproduces: [Fig. 5.1, Fig. 5.2]
description: >
  The paper's model of one pass on a CDC 7600: a back-substitution costs C_eq times the equations times the half-bandwidth,
  and the residual costs C_r for each element. In d dimensions, with N elements a side, the Poisson matrix has N^d equations
  and a half-bandwidth of N^(d−1); the penalty matrix has d times as many of each.

parameters:
  per-entry: { value: 2.6e-6, origin: stated, why: "C_eq, (5.4.4)." }
  per-element: { value: 4.5e-4, origin: stated, why: "C_r, (5.4.5)." }
  d: 2
assumptions:
  - what: In three dimensions, T = d² C_eq N⁵ + C_r N³ for the penalty form, and the same without d² for the Poisson form.
    origin: deduced
    why: No formula is printed for Fig. 5.2. This is (5.4.2) and (5.4.3) on a cube, with C_r kept as it is.

table:
  x: [1, 100]
  points: 100
  columns:
    residual: "`per-element` * x^d"
    poisson: residual + `per-entry` * x^d * x^(d - 1)
    penalty: residual + `per-entry` * (d * x^d) * (d * x^(d - 1))

variants:
  plane:
    measures:
      # The cylinder's 1436 elements, as a square.
      example-share: { value: 1 - residual / poisson, point: sqrt(1436) }
      example-step: { value: 2 * poisson, point: sqrt(1436) }
  solid: { parameters: { d: 3 }, table: { x: [1, 25], points: 97 } }

measures:
  solve-ratio: { value: (penalty - residual) / (poisson - residual), point: 20 }
  advantage: { value: penalty / poisson, point: 20 }

figures:
  - <<: &cost { curves: { penalty: penalty, Poisson: poisson, residual alone: residual }, x-label: elements a side N, y-label: seconds a pass }
    label: Fig. 5.1
    runs: plane
    caption: Two dimensions.
  - { <<: *cost, label: Fig. 5.2, runs: solid, caption: Three dimensions. }
