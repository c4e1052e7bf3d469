version: 1
# St is printed to two decimals, and is checked to its rounding. The forces' tolerances are the effect of the unstated mesh near the wall.
checks:
  strouhal-fine-1:
    evidence: printed
    run: fine-1
    measure: strouhal
    quantity: Strouhal number
    value: 0.17
    <<: &strouhal { within: { abs: 0.005 }, source: "Kjellgren 1997, Table 3" }
    deviates: &rounds-down
      whose: ours
      range: [0.163, 0.165]
      why: Ours rounds to 0.16, by under 0.001. The mesh is not given, and a first layer half as thick gives 0.1653, though it raises the forces.
  mean-drag-fine-1:
    evidence: printed
    run: fine-1
    measure: mean-drag
    quantity: mean drag coefficient
    value: 1.34
    <<: &mean-drag { within: { rel: 0.03 }, source: "Kjellgren 1997, Table 3" }
    deviates:
      whose: ours
      range: [1.37, 1.39]
      why: &slip The paper does not say whether type 1's slip is carried into the next step. We carry it. Discarded, the drags are 1.356 and 1.363, and both agree.
  drag-swing-fine-1:
    evidence: printed
    run: fine-1
    measure: drag-swing
    quantity: the drag coefficient's swing, peak to peak
    value: 0.013
    <<: &drag-swing { within: { rel: 0.15 }, source: "Kjellgren 1997, Table 3" }
    deviates:
      whose: unresolved
      range: [0.0185, 0.0205]
      why: &type-1 The paper's type 1 swings are below those of its type 2. Ours are above them or, with the slip discarded, about equal. The mesh is not given.
  lift-swing-fine-1:
    evidence: printed
    run: fine-1
    measure: lift-swing
    quantity: the lift coefficient's swing, peak to peak
    value: 0.50
    <<: &lift-swing { within: { rel: 0.15 }, source: "Kjellgren 1997, Table 3" }
    deviates:
      whose: unresolved
      range: [0.68, 0.71]
      why: *type-1
  strouhal-coarse-1: { evidence: printed, run: coarse-1, measure: strouhal, quantity: Strouhal number, value: 0.16, <<: *strouhal }
  mean-drag-coarse-1:
    evidence: printed
    run: coarse-1
    measure: mean-drag
    quantity: mean drag coefficient
    value: 1.34
    <<: *mean-drag
    deviates:
      whose: ours
      range: [1.385, 1.4]
      why: *slip
  drag-swing-coarse-1:
    evidence: printed
    run: coarse-1
    measure: drag-swing
    quantity: the drag coefficient's swing, peak to peak
    value: 0.016
    <<: *drag-swing
    deviates:
      whose: unresolved
      range: [0.02, 0.022]
      why: *type-1
  lift-swing-coarse-1:
    evidence: printed
    run: coarse-1
    measure: lift-swing
    quantity: the lift coefficient's swing, peak to peak
    value: 0.59
    <<: *lift-swing
    deviates:
      whose: unresolved
      range: [0.70, 0.73]
      why: *type-1
  strouhal-fine-2: { evidence: printed, run: fine-2, measure: strouhal, quantity: Strouhal number, value: 0.17, <<: *strouhal, deviates: *rounds-down }
  mean-drag-fine-2: { evidence: printed, run: fine-2, measure: mean-drag, quantity: mean drag coefficient, value: 1.37, <<: *mean-drag }
  drag-swing-fine-2: { evidence: printed, run: fine-2, measure: drag-swing, quantity: "the drag coefficient's swing, peak to peak", value: 0.017, <<: *drag-swing }
  lift-swing-fine-2:
    evidence: printed
    run: fine-2
    measure: lift-swing
    quantity: the lift coefficient's swing, peak to peak
    value: 0.58
    <<: *lift-swing
    deviates:
      whose: unresolved
      range: [0.66, 0.68]
      why: It misses by under 0.001. The paper's lift falls by 12% from its coarse mesh to its fine one. Ours falls by 1%, and stays near the 0.70 to 0.75 that the paper quotes for the same domain.
  strouhal-coarse-2: { evidence: printed, run: coarse-2, measure: strouhal, quantity: Strouhal number, value: 0.16, <<: *strouhal }
  mean-drag-coarse-2: { evidence: printed, run: coarse-2, measure: mean-drag, quantity: mean drag coefficient, value: 1.37, <<: *mean-drag }
  drag-swing-coarse-2: { evidence: printed, run: coarse-2, measure: drag-swing, quantity: "the drag coefficient's swing, peak to peak", value: 0.020, <<: *drag-swing }
  lift-swing-coarse-2: { evidence: printed, run: coarse-2, measure: lift-swing, quantity: "the lift coefficient's swing, peak to peak", value: 0.66, <<: *lift-swing }
  fine-nodes: { evidence: set-up, run: fine-1, measure: nodes, value: 5346, <<: &count { within: { abs: 0 }, source: "Kjellgren 1997, section 7.2" } }
  fine-elements: { evidence: set-up, run: fine-1, measure: elements, value: 5236, <<: *count }
  coarse-nodes: { evidence: set-up, run: coarse-1, measure: nodes, value: 2742, <<: *count }
  coarse-elements: { evidence: set-up, run: coarse-1, measure: elements, value: 2660, <<: *count }
  mesh-hardly-moves-the-drag:
    evidence: claim
    runs: [coarse-2, fine-2]
    measure: mean-drag
    quantity: mean drag coefficient
    order: 1/`rear-cells`
    value: 0
    within: { abs: 0.05 }
    claim: The mesh has less influence on the drag than the type of boundary condition.
    source: Kjellgren 1997, section 7.2
    why: The printed types differ by 2.2%. As a power of the cell size, that much between these meshes is 0.05.
  type-1-sheds-much-earlier:
    evidence: claim
    ranking: [coarse-1, coarse-2]
    measure: onset
    by: 1.25
    claim: Shedding starts much earlier with type 1.
    source: Kjellgren 1997, sections 7.2 and 8
    deviates:
      whose: unresolved
      range: [0.98, 1.02]
      why: Our own disturbance sets the onset, and from it both types shed at the same time. The paper names none, so its onsets grew from errors that we cannot repeat.

quoted:
  - { label: "Gresho et al., 1852 nodes", source: Table 3, values: { strouhal: 0.18, mean-drag: 1.76, drag-swing: 0.07, lift-swing: 1.48 } }
  - { label: "Tezduyar et al., 5350 nodes", source: Table 3, values: { strouhal: 0.17, mean-drag: 1.38 to 1.40, drag-swing: 0.02, lift-swing: 0.70 to 0.75 } }
  - { label: Jordan & Fromm, source: Table 3, values: { strouhal: 0.16 to 0.17, mean-drag: 1.3 } }
  - { label: Berger & Wille, source: Table 3, values: { strouhal: 0.16 to 0.17 } }
