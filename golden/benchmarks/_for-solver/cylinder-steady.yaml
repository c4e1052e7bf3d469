version: 1
# The two sources differ by 0.3% on the drag at Re 40. We ask 1% of a solver of second order on the drag, and 3% on the
# wake's length and the separation, since its shear at the wall is of first order.
checks:
  drag-20: { measure: cd, value: 2.000, <<: &fornberg { evidence: reference, run: default/re=20, within: { rel: 0.01 }, source: Fornberg 1980 } }
  wake-20: { measure: wake, value: 0.91, <<: *fornberg, within: { rel: 0.03 } }
  drag-40: { measure: cd, value: 1.4931, <<: &gautier { <<: *fornberg, run: default/re=40, source: "Gautier, Biau & Lamballais 2013, Table 2" } }
  wake-40: { measure: wake, value: 2.2360, <<: *gautier, within: { rel: 0.03 } }
  separation-40: { measure: separation, value: 126.3945, <<: *gautier, within: { rel: 0.03 } }
