version: 1
# Each order is 0.3 below that of linear elements. The caps are 1% of the norm of the exact velocity, and 5% of that of the
# pressure less its mean.
checks:
  velocity-order: { measure: velocity-error, at-least: 1.7, <<: &order { evidence: exact, runs: all, order: 1/refine, source: &exact The exact solution of Ethier & Steinman 1994 } }
  pressure-order: { measure: pressure-error, at-least: 0.7, <<: *order }
  velocity-error: { measure: velocity-error, at-most: 0.05, <<: &finest { evidence: exact, run: default/refine=4, source: *exact } }
  pressure-error: { measure: pressure-error, at-most: 0.18, <<: *finest }
