version: 1
# The middles of the intervals of 1996, but for the lift, whose converged value lies below its interval. The tolerances
# are what we ask of a solver of second order.
checks:
  strouhal: { measure: st, value: 0.300, <<: &dfg { evidence: reference, within: { rel: 0.02 }, source: "Schäfer & Turek 1996, Table 4" } }
  peak-drag: { measure: peak-drag, value: 3.23, <<: *dfg }
  pressure-drop: { measure: drop, value: 2.48, <<: *dfg }
  peak-lift: { evidence: reference, measure: peak-lift, value: 0.98657, within: { rel: 0.05 }, source: "FeatFlow's reference series of 2014, level 6" }
