version: 1
# Each order is 0.3 below that of linear elements. Each cap is 1% of the norm of the exact field, less its mean for the pressure.
checks:
  velocity-order: { measure: velocity-error, at-least: 1.7, <<: &order { evidence: exact, runs: all, order: 1/refine, source: &exact The exact solution of Kovasznay 1948 } }
  pressure-order: { measure: pressure-error, at-least: 0.7, <<: *order }
  velocity-error: { measure: velocity-error, at-most: 0.021, <<: &finest { evidence: exact, run: default/refine=4, source: *exact } }
  pressure-error: { measure: pressure-error, at-most: 0.0058, <<: *finest }
