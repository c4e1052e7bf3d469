version: 1
# Where advection dominates, SUPG's error on elements of order k is proved to fall at order k + 1/2 or better.
checks:
  linear: { runs: linear, at-least: 1.5, <<: &order { evidence: exact, measure: error, order: 1 / refine, source: The exact solution } }
  quadratic: { runs: quadratic, at-least: 2.5, <<: *order }
  cubic: { runs: cubic, at-least: 3.5, <<: *order }
