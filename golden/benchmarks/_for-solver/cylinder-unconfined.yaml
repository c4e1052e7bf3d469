version: 1
# Twice the spread of the published computations on wide domains, to leave as much again to a solver of second order.
checks:
  strouhal: { evidence: reference, measure: strouhal, value: 0.1643, within: { rel: 0.02 }, source: "Williamson 1989, the fit for parallel shedding" }
  mean-drag: { evidence: reference, measure: mean-drag, value: 1.325, within: { rel: 0.02 }, source: Posdziech & Grundmann 2007 }
  lift-rms: { evidence: reference, measure: lift-rms, value: 0.225, within: { abs: 0.02 }, source: "Qu et al. 2013, case D9" }
