version: 1
checks:
  order: { evidence: exact, runs: all, measure: error, order: 1 / refine, at-least: 1.7, source: The exact solution }
  error: { evidence: exact, run: default/refine=4, measure: error, at-most: 0.005, source: The exact solution, why: 1% of its norm. }
