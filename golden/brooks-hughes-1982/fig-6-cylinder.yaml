version: 1
checks:
  strouhal:
    evidence: printed
    run: paper
    measure: strouhal
    quantity: Strouhal number
    value: 0.167
    within: { rel: 0.03 }
    source: &results Brooks & Hughes 1982, section 6.3
    why: It comes from a period printed as 6, and the plausible meshes of this width span 3%.
  wrong-schemes-miss-it:
    evidence: ours
    runs: [one-pass, no-upwinding]
    measure: strouhal
    quantity: Strouhal number
    outside: [0.167 * 0.97, 0.167 * 1.03]
    claim: The second pass and the upwind weight each matter to the frequency.
    source: Our own test. The paper gives no frequency for these schemes
  nodes: { evidence: set-up, run: paper, measure: nodes, value: 1510, within: &exact { abs: 0 }, source: "Brooks & Hughes 1982, Fig. 6.2" }
  elements: { evidence: set-up, run: paper, measure: elements, value: 1436, within: *exact, source: "Brooks & Hughes 1982, Fig. 6.2" }
  velocity-unknowns: { evidence: set-up, run: paper, measure: velocity-unknowns, value: 2826, within: *exact, source: &table "Brooks & Hughes 1982, Table 6.1" }
  steps-a-cycle: { evidence: set-up, run: paper, measure: steps-a-cycle, value: 200, within: { rel: 0.03 }, source: *table, why: "This is the Strouhal number again, over the step, so it is not counted as a result." }
  attached-eddies: { evidence: claim, run: paper, measure: reverse-flow, at-most: -0.05, claim: A pair of eddies grows behind the cylinder., source: *results }
  steady-by-36:
    evidence: claim
    run: paper
    measure: change-after-36
    at-most: 0.05
    claim: The symmetric flow is steady by about t = 36.
    source: *results
    why: Read as no velocity changing by more than 5% of the inflow from then to t = 45.
  symmetric-until-perturbed:
    evidence: claim
    run: paper
    measure: asymmetry
    at-most: 1e-8
    claim: At step 1800 the flow is still symmetric but for round-off.
    source: *results
    why: The printed 1e-11 is round-off on a 60-bit machine, so only its smallness can be checked.
  perturbation-is-not-noticed:
    evidence: claim
    run: paper
    measure: lift-after-perturbation
    at-most: 0.01
    claim: The perturbation has little effect that can be seen when it is applied.
    source: *results
    why: Read as a lift under 1% of its final swing, for two periods after the forces stop.
  sheds-without-the-perturbation:
    evidence: claim
    run: unperturbed
    measure: largest-lift
    at-least: 0.027
    claim: On a stronger reading, the oscillation that was already growing would have led to shedding within the run.
    source: *results
    why: A tenth of the final amplitude, as for the onset.
    deviates:
      whose: unresolved
      range: [0, 1e-3]
      why: >
        Here the perturbation is what causes the shedding, so `onset` and `periodic` agree by a mechanism that the paper plays down.
        Our flow starts from round-off on a symmetric mesh, and the paper's may have been less symmetric.
  onset:
    evidence: printed
    run: paper
    measure: onset
    quantity: the time at which the lift first passes 5% of its final swing
    value: 96
    within: { abs: 6 }
    claim: Shedding begins when the lift reaches a tenth of its final amplitude.
    source: *results
    why: Printed as approximate. One cycle.
  periodic:
    evidence: printed
    run: paper
    measure: periodic
    quantity: the time at which the lift first reaches 95% of its final amplitude
    value: 132
    within: { abs: 6 }
    claim: It is fully developed when the lift reaches 95% of it.
    source: *results
    why: Printed as approximate. One cycle.
  wavelength:
    evidence: printed
    run: paper
    measure: wavelength
    quantity: the wake's wavelength, in diameters
    value: 6
    within: { abs: 0.5 }
    source: Brooks & Hughes 1982, section 6.2
    why: Printed as about six diameters.
  # The critical steps lie between those that are tried, so their ratio is from 2 to 3.75.
  galerkin-step-is-a-third: &critical
    evidence: claim
    runs: [long-steps/time.step=0.12, galerkin-long-steps/time.step=0.04]
    diverges: false
    claim: One-pass Galerkin would have a critical step three times shorter. Each scheme runs at these steps, which are in that ratio.
    source: &discussion Brooks & Hughes 1982, section 6.4
  neither-goes-much-further:
    <<: *critical
    evidence: claim
    runs: [long-steps/time.step=0.15, galerkin-long-steps/time.step=0.06]
    diverges: true
    claim: And each blows up at a somewhat longer one.
  galerkin-vortices-are-stronger:
    evidence: claim
    ranking: [paper, one-pass-galerkin]
    measure: wake-vorticity
    claim: One-pass Galerkin would raise the effective Reynolds number of the vortices downstream, so that they decay less.
    source: *discussion
  galerkin-phase-suffers:
    evidence: claim
    run: one-pass-galerkin
    measure: strouhal
    quantity: Strouhal number
    outside: [0.167 * 0.97, 0.167 * 1.03]
    claim: And its phase would suffer, which we read as missing the frequency.
    source: *discussion

quoted:
  - label: The paper's run
    source: Table 6.1, on a CDC 7600
    values: { velocity unknowns: 2826, pressure unknowns: 1436, time step: 0.03, steps a cycle: 200, seconds a step: 1.6, seconds a cycle: 320 }
  - label: Gresho et al., implicit
    source: Table 6.1, on a CDC 7600
    values: { velocity unknowns: 1700, pressure unknowns: 229, time step: about 0.3, steps a cycle: about 20, seconds a step: about 20, seconds a cycle: 400 }
