version: 1
checks:
  galerkin-oscillations:
    evidence: printed
    run: G
    measure: residue-on-leaving
    quantity: the largest value left once the cone has gone, in % of its height
    value: 3
    within: { abs: 0.5 }
    source: &source Brooks & Hughes 1982, section 3.4.4
    why: Printed as an approximate whole percentage.
    deviates:
      whose: ours
      range: [3.5, 3.7]
      why: The cone's size and the moment meant are not stated. Ours is the largest from step 60 on; at step 100 it is 2.3%.
  galerkin-oscillations-remain:
    evidence: claim
    run: G
    measure: residue
    at-least: 1
    claim: They are still there long after the cone has gone.
    source: *source
  su2-residue:
    evidence: printed
    run: SU2
    measure: decades
    quantity: the decimal logarithm of the percentage that is left at the end
    value: -4
    within: { abs: 0.5 }
    source: *source
    why: Printed as about a power of ten, 1e-4 per cent, so its logarithm is checked to half a decade.
