version: 1
checks:
  front:
    evidence: exact
    measure: front
    value: 0.259808
    within: { abs: 0.0045 }
    source: The streamline from the jump, x = 0.45 / sqrt(3)
    why: About a cell.
  width:
    evidence: exact
    measure: width
    value: 0.095410
    within: { rel: 0.03 }
    source: An error function, 4 erfinv(0.8) sqrt(epsilon s) / sin 60°, at s = 0.45 / sin 60° from the jump
    why: Half a cell.
