version: 1
checks:
  implicit-peak:
    runs: [implicit, EBE]
    value: 0.969
    <<: &peak
      measure: peak
      within: { abs: 0.003 }
      source: &source Liou & Tezduyar 1987, chapter 6
      why: A fifth of what one step more or fewer does to a nodal peak.
  adaptive-peak: { run: AIE-2, value: 0.969, <<: *peak }
  implicit-elements: { run: AIE-2, measure: implicit-elements, value: 1036, within: { rel: 0.05 }, source: *source, why: The effect of when in a step the cells are chosen. }
  bandwidth: { run: AIE-2, measure: bandwidth, value: 79, within: { abs: 3 }, source: *source, why: The spread over the usual definitions. }
  explicit-is-unstable: { run: EXP-2, diverges: true, source: *source }
