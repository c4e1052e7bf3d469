version: 1
# The bodies' volume is 0.0922, which is the error of a field of zero. The cap is 40% of it.
checks:
  quarter-turn: { measure: quarter-error, <<: &finest { evidence: exact, run: default/refine=4, at-most: 0.037, source: The exact solution } }
  whole-turn: { measure: error, <<: *finest }
  error-vanishes:
    evidence: exact
    runs: all
    measure: error
    order: 1 / refine
    at-least: 0.5
    source: The exact solution. A jump spread over the root of the cell's size gives order 1/2
