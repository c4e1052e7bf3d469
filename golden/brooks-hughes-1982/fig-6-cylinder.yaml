version: 1
checks:
  strouhal:
    run: paper
    measure: strouhal
    value: 0.167
    within: { rel: 0.03 }
    source: &results Brooks & Hughes 1982, section 6.3
    why: It comes from a period printed as 6, and the plausible meshes of this width span 3%.
  wrong-schemes-miss-it:
    runs: [one-pass, no-upwinding]
    measure: strouhal
    outside: [0.167 * 0.97, 0.167 * 1.03]
    claim: The second pass and the upwind weight both matter to the frequency.
    source: Brooks & Hughes 1982, section 6.4
  nodes: { run: paper, measure: nodes, value: 1510, within: &exact { abs: 0 }, source: "Brooks & Hughes 1982, Fig. 6.2" }
  elements: { run: paper, measure: elements, value: 1436, within: *exact, source: "Brooks & Hughes 1982, Fig. 6.2" }
  velocity-unknowns: { run: paper, measure: velocity-unknowns, value: 2826, within: *exact, source: &table "Brooks & Hughes 1982, Table 6.1" }
  pressure-unknowns: { run: paper, measure: pressure-unknowns, value: 1436, within: *exact, source: *table }
  steps-a-cycle: { run: paper, measure: steps-a-cycle, value: 200, within: { rel: 0.03 }, source: *table, why: As for the Strouhal number. }
  attached-eddies: { run: paper, measure: reverse-flow, at-most: -0.05, claim: A pair of eddies grows behind the cylinder., source: *results }
  steady-by-36:
    run: paper
    measure: change-after-36
    at-most: 0.05
    claim: The symmetric flow is steady by about t = 36.
    source: *results
    why: Read as no velocity changing by more than 5% of the inflow from then to t = 45.
  symmetric-until-perturbed:
    run: paper
    measure: asymmetry
    at-most: 1e-8
    claim: At step 1800 the flow is still symmetric but for round-off.
    source: *results
    why: The printed 1e-11 is round-off on a 60-bit machine, so only its smallness can be checked.
  onset:
    run: paper
    measure: onset
    value: 96
    within: { abs: 6 }
    claim: Shedding begins when the lift reaches a tenth of its final amplitude.
    source: *results
    why: Printed as approximate. One cycle.
  periodic:
    run: paper
    measure: periodic
    value: 132
    within: { abs: 6 }
    claim: It is fully developed when the lift reaches 95% of it.
    source: *results
    why: Printed as approximate. One cycle.
  wavelength:
    run: paper
    measure: wavelength
    value: 6
    within: { abs: 0.5 }
    source: Brooks & Hughes 1982, section 6.2
    why: Printed as about six diameters.
  galerkin-step-is-a-third:
    run: paper
    measure: galerkin-step-ratio
    value: 3
    within: { abs: 0.5 }
    claim: One-pass Galerkin, limited by (4.3.4) at the fastest speed, would need a step three times shorter.
    source: Brooks & Hughes 1982, section 6.4
    why: Printed as a whole number.

quoted:
  - label: The paper's run
    source: Table 6.1, on a CDC 7600
    values: { velocity unknowns: 2826, pressure unknowns: 1436, time step: 0.03, steps a cycle: 200, seconds a step: 1.6, seconds a cycle: 320 }
  - label: Gresho et al., implicit
    source: Table 6.1, on a CDC 7600
    values: { velocity unknowns: 1700, pressure unknowns: 229, time step: about 0.3, steps a cycle: about 20, seconds a step: about 20, seconds a cycle: 400 }
