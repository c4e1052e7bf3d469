version: 1
# The tolerances are what we ask of a solver of second order. The growth is a hundredth of the frequency, and so is harder.
checks:
  growth: { measure: growth, value: 0.002234975649, within: { rel: 0.2 }, <<: &mode { evidence: reference, source: "The Orr-Sommerfeld eigenvalue, from Nek5000's examples" } }
  wave-speed: { measure: wave-speed, value: 0.2498915356, within: { rel: 0.01 }, <<: *mode }
