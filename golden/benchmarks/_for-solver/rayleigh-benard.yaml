version: 1
# 1% is what we ask of a solver of second order.
checks:
  rigid-rigid:
    run: rigid-rigid
    value: 1707.762
    <<: &onset { evidence: reference, measure: onset, within: { rel: 0.01 }, source: "Chandrasekhar 1961, Table III" }
  rigid-free: { run: rigid-free, value: 1100.65, <<: *onset }
  free-free: { run: free-free, value: 657.511, <<: *onset, evidence: exact, source: The closed form 27 π⁴/4 }
