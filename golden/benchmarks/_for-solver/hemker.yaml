version: 1
checks:
  width:
    evidence: exact
    measure: width
    value: 0.072496
    within: { rel: 0.03 }
    source: An error function that starts at the top of the disc, 4 erfinv(0.8) sqrt(epsilon x) at x = 4
    why: The formula is good to 0.6%, and the rest is what we ask of a solver of second order.
  middle:
    evidence: exact
    measure: middle
    value: 1
    within: { abs: 0.005 }
    source: The tangent to the disc
    why: The layer is a few times epsilon^(2/3), or 0.002, thick where it leaves.
