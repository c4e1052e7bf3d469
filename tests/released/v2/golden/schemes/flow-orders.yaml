version: 1
# The margins are for meshes that are not yet asymptotic.
checks:
  taylor-hood-velocity:
    { runs: taylor-hood, measure: velocity-error, at-least: 2.8, <<: &order { evidence: exact, order: 1 / refine, source: The exact solution } }
  taylor-hood-pressure: { runs: taylor-hood, measure: pressure-error, at-least: 1.8, <<: *order }
  grad-div-velocity: { runs: grad-div, measure: velocity-error, at-least: 2.8, <<: *order }
  supg-pspg-velocity: { runs: supg-pspg, measure: velocity-error, at-least: 1.8, <<: *order }
  supg-pspg-pressure: { runs: supg-pspg, measure: pressure-error, at-least: 1, <<: *order }
  multiscale-velocity: { runs: multiscale, measure: velocity-error, at-least: 1.8, <<: *order }
  multiscale-pressure: { runs: multiscale, measure: pressure-error, at-least: 1, <<: *order }
