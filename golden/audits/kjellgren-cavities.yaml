version: 1
# The printed values are those of the semi-implicit scheme with type 2. At Re 1 the three meshes agree to four digits.
checks:
  u-min-7500:
    <<: &table-1 { runs: table-1, converged: 1/refine, within: { rel: 0.02 }, source: "Kjellgren 1997, Table 1" }
    measure: u-min
    value: -0.439
    deviates: { range: [-0.457, -0.453], why: &coarse "The paper's mesh and splitting weaken the vortex, as they do in our reproduction." }
  v-min-7500: { <<: *table-1, measure: v-min, value: -0.567, deviates: { range: [-0.582, -0.578], why: *coarse } }
  v-max-7500: { <<: *table-1, measure: v-max, value: 0.426, deviates: { range: [0.456, 0.460], why: *coarse } }
  u-min-1:
    <<: &table-2 { run: table-2/refine=2, within: { rel: 0.02 }, source: "Kjellgren 1997, Table 2" }
    measure: u-min
    value: -0.189
    deviates: { range: [-0.209, -0.207], why: "The referee sides with our exactly solved reproduction, and not with the printed value." }
  v-min-1: { <<: *table-2, measure: v-min, value: -0.184 }
  v-max-1: { <<: *table-2, measure: v-max, value: 0.184 }
