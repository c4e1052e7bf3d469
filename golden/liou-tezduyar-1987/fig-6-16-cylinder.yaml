version: 1
checks:
  nodes: { evidence: set-up, measure: nodes, value: 2037, <<: &count { run: IMEX, within: { abs: 0 }, source: &source "Liou & Tezduyar 1987, chapter 6" } }
  elements: { evidence: set-up, measure: elements, value: 1940, <<: *count }
  implicit-elements: { evidence: set-up, measure: implicit-elements, quantity: mean number of implicit elements, value: 320, <<: *count }
  bandwidth:
    evidence: printed
    run: IMEX
    measure: bandwidth
    quantity: mean bandwidth, in % of the implicit scheme's
    value: 47
    within: { abs: 3 }
    source: *source
    deviates:
      whose: ours
      range: [9.5, 10.5]
      why: The ratio depends on the mesh and its numbering, and both are ours. A sixth of the elements are implicit, and 47% needs them to hold half the skyline.
  symmetric-at-700: { evidence: claim, runs: [implicit, IMEX, EBE], measure: asymmetry-at-700, at-most: 1e-3, claim: The wake is symmetric before the disturbance., source: *source, why: Under 1% of the flux past one radius. }
  sheds-at-1200: { evidence: claim, runs: [implicit, IMEX, EBE], measure: asymmetry-at-1200, at-least: 0.03, claim: And is not by t = 1200., source: *source }
  schemes-agree: { evidence: printed, runs: [IMEX, EBE], measure: difference, quantity: "largest difference of ψ or ω from the implicit solution, in %", at-most: 0.5, source: *source }
  explicit-diverges: { evidence: claim, run: explicit, diverges: true, source: *source }
