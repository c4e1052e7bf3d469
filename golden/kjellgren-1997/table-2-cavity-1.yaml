version: 1
# The tolerance is that of Table 1, whose mesh this is.
checks:
  u-min-converged-1:
    run: converged-1
    measure: u-min
    value: -0.182
    <<: &cell { within: { rel: 0.02 }, source: "Kjellgren 1997, Table 2" }
    deviates:
      range: [-0.208, -0.205]
      why: &solver Ours is the true extremum of this flow, and the splitting error at this step is under 1%. Only unconverged Jacobi sweeps give the printed value.
  v-min-converged-1: { run: converged-1, measure: v-min, value: -0.185, <<: *cell }
  v-max-converged-1: { run: converged-1, measure: v-max, value: 0.185, <<: *cell }
  u-min-converged-2:
    run: converged-2
    measure: u-min
    value: -0.189
    <<: *cell
    deviates:
      range: [-0.208, -0.205]
      why: *solver
  v-min-converged-2: { run: converged-2, measure: v-min, value: -0.184, <<: *cell }
  v-max-converged-2: { run: converged-2, measure: v-max, value: 0.184, <<: *cell }
  u-min-swept-1: { run: five-sweeps-1, measure: u-min, value: -0.182, <<: *cell }
  v-min-swept-1: { run: five-sweeps-1, measure: v-min, value: -0.185, <<: *cell }
  v-max-swept-1: { run: five-sweeps-1, measure: v-max, value: 0.185, <<: *cell }
  u-min-swept-2: { run: five-sweeps-2, measure: u-min, value: -0.189, <<: *cell }
  v-min-swept-2: { run: five-sweeps-2, measure: v-min, value: -0.184, <<: *cell }
  v-max-swept-2: { run: five-sweeps-2, measure: v-max, value: 0.184, <<: *cell }

quoted:
  - { label: Sivaloganathan & Shaw, source: Table 2, values: { u-min: "-0.20", v-min: -0.19, v-max: 0.19 } }
  - { label: Hawken et al., source: Table 2, values: { u-min: -0.199, v-min: -0.177, v-max: 0.177 } }
