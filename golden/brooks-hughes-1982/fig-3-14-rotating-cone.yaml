version: 1
checks:
  cone-height:
    run: SU2
    measure: height
    value: 0.88
    within: { abs: 0.01 }
    source: &source Brooks & Hughes 1982, section 3.4.4
    why: Printed as a whole percentage.
  trailing-waves:
    run: G
    measure: trough
    value: -0.05
    within: { abs: 0.01 }
    source: *source
    why: Printed as an approximate whole percentage.
  no-dissipation:
    run: G
    measure: height
    value: 1
    within: { abs: 0.05 }
    claim: Galerkin does not dissipate the cone.
    source: *source
    why: Its waves are 5% of the height.
  inconsistent-overdamps:
    ranking: [inconsistent, SU2]
    measure: height
    by: 2
    claim: The inconsistent method damps far too much.
    source: *source
  damping-is-along-the-path:
    run: inconsistent
    measure: elongation
    at-least: 2
    claim: Its damping is in the direction of travel.
    source: *source
  smaller-phase-error:
    ranking: [SU2, G]
    measure: waves
    by: 1.5
    claim: SUPG's spurious waves are much smaller than Galerkin's.
    source: *source
  peak-courant:
    run: SU2
    measure: peak-courant
    value: 0.25
    within: { abs: 0.02 }
    source: *source
    why: Printed as about a quarter. One element's shift of the peak changes it by 0.03.
