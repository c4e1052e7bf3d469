version: 1
checks:
  implicit-peak:
    runs: [implicit, EBE]
    value: 0.984
    <<: &peak
      measure: peak
      within: { abs: 0.003 }
      source: &source Liou & Tezduyar 1987, chapter 6
      why: A fifth of what one step more or fewer does to a nodal peak.
  adaptive-peak: { run: AIE-1, value: 0.980, <<: *peak }
  implicit-elements: { run: AIE-1, measure: implicit-elements, value: 173, within: { rel: 0.05 }, source: *source, why: The effect of when in a step the cells are chosen. }
  bandwidth: { run: AIE-1, measure: bandwidth, value: 26, within: { abs: 3 }, source: *source, why: The spread over the usual definitions. }
  explicit-is-poor:
    run: EXP-1
    measure: trough
    range: [-0.5, -0.05]
    claim: The explicit solution is stable but inaccurate.
    source: *source
    why: Read as spurious waves of over 5% of the height.
  tip-courant:
    run: implicit
    measure: tip-courant
    value: 0.216
    within: { abs: 0.0005 }
    source: *source
    why: Printed to three digits.
    deviates: { range: [0.2195, 0.2205], why: "The stated centre, mesh and 200 steps give 0.220. The printed value would need a centre at 0.271." }
