version: 1
checks:
  implicit-peak:
    runs: [implicit, EBE]
    value: 0.972
    <<: &peak
      measure: peak
      within: { abs: 0.003 }
      source: &source Liou & Tezduyar 1987, chapter 6
      why: A fifth of what one step more or fewer does to a nodal peak.
  adaptive-peak: { run: AIE-1, value: 0.974, <<: *peak }
  implicit-elements: { run: AIE-1, measure: implicit-elements, value: 173, within: { rel: 0.05 }, source: *source, why: The effect of when in a step the cells are chosen. }
  bandwidth: { run: AIE-1, measure: bandwidth, value: 25, within: { abs: 3 }, source: *source, why: The spread over the usual definitions. }
  explicit-is-poor:
    run: EXP-1
    measure: trough
    range: [-0.5, -0.05]
    claim: The explicit solution is stable but inaccurate.
    source: *source
    why: Read as spurious waves of over 5% of the height.
