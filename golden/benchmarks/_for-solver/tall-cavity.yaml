version: 1
# The tolerances are what we ask of a solver of second order. So near the onset, the swings magnify every error.
checks:
  period: { measure: period, value: 3.41150, <<: &spectral { evidence: reference, within: { rel: 0.02 }, source: "Xin & Le Quéré, in Christon, Gresho & Sutton 2002" } }
  u-mean: { measure: u-mean, value: 0.056356, <<: *spectral, within: { rel: 0.05 } }
  temperature-mean: { measure: T-mean, value: 0.265480, <<: *spectral, within: { rel: 0.01 } }
  nusselt: { measure: nusselt, value: 4.57946, <<: *spectral, within: { rel: 0.01 } }
  u-swing: { measure: u-swing, value: 0.054828, <<: *spectral, within: { rel: 0.15 } }
  temperature-swing: { measure: T-swing, value: 0.042740, <<: *spectral, within: { rel: 0.15 } }
