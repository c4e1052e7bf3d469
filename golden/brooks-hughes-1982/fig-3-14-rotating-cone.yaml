version: 1
checks:
  cone-height:
    evidence: printed
    run: SU2
    measure: height
    quantity: the cone's height, as a share of that at the start
    value: 0.88
    within: { abs: 0.01 }
    source: &source Brooks & Hughes 1982, section 3.4.4
    why: >
      Half of this is the rounding to a whole percentage, which our 88.6% would miss. The other half is for what the text leaves unsaid:
      starting from a zero rate, for one, takes 0.004 off the height. The radius was fitted to this number.
  trailing-waves:
    evidence: printed
    run: G
    measure: trough
    quantity: the deepest wave, as a share of the cone's first height
    value: -0.05
    within: { abs: 0.005 }
    source: *source
    why: Printed as an approximate whole percentage.
  no-dissipation:
    evidence: claim
    run: G
    measure: height
    quantity: the cone's height, as a share of that at the start
    value: 1
    within: { abs: 0.05 }
    claim: Galerkin does not dissipate the cone.
    source: *source
    why: Its waves are 5% of the height.
  inconsistent-overdamps:
    evidence: claim
    ranking: [inconsistent, SU2]
    measure: height
    quantity: the cone's height, as a share of that at the start
    by: 2
    claim: The inconsistent method damps far too much.
    source: *source
  damping-is-along-the-path:
    evidence: claim
    run: inconsistent
    measure: elongation
    at-least: 2
    claim: Its damping is in the direction of travel.
    source: *source
  smaller-phase-error:
    evidence: claim
    ranking: [SU2, G]
    measure: waves
    by: 1.5
    claim: SUPG's spurious waves are much smaller than Galerkin's.
    source: *source
  peak-courant:
    evidence: set-up
    run: SU2
    measure: peak-courant
    value: 0.25
    within: { abs: 0.02 }
    source: *source
    why: The cone's place was deduced from this number, so this checks only our arithmetic. One element's shift changes it by 0.03.
