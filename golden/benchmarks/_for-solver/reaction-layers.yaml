version: 1
checks:
  second-order: { evidence: exact, runs: all, measure: error, order: 1 / refine, at-least: 1.7, source: The exact solution }
  deficit:
    evidence: exact
    run: default/refine=4
    measure: deficit
    value: 0.00482277
    within: { rel: 0.01 }
    source: The exact solution, 1 - (1 - sqrt(stream^2 + 4 epsilon)) (1 - 2 sqrt(epsilon))
