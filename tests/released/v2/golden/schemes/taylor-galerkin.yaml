version: 1
# With a = 0 or 1/6, the shortest wave is multiplied by 1 - 6 C^2 / (1 + 12 a C^2) in each step.
checks:
  second-order: { runs: second, range: [1.9, 2.1], <<: &order { evidence: exact, measure: error, order: 1 / cells, source: The exact solution } }
  third-order: { runs: third, range: [2.9, 3.1], <<: *order }
  stable:
    runs: [second-square/courant=0.57, third-square/courant=0.99]
    diverges: false
    <<: &limit { evidence: exact, source: "Fourier analysis: the limits are 1 / sqrt(3) and 1" }
  unstable: { runs: [second-square/courant=0.59, third-square/courant=1.05], diverges: true, <<: *limit }
  exact-at-courant-one: { evidence: exact, run: third-square/courant=1, measure: error, at-most: 1e-9, source: The exact solution }
