version: 1
# All are of second order or better. The margin is for meshes that are not yet asymptotic.
checks:
  fractional-step: { runs: fractional-step, <<: &order { measure: error, order: 1/refine, at-least: 1.8, source: The exact solution } }
  multicorrector: { runs: multicorrector, <<: *order }
  vorticity: { runs: vorticity, <<: *order }
  taylor-hood: { runs: taylor-hood, <<: *order }
  flux: { runs: flux, <<: *order }
