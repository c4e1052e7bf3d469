version: 1
checks:
  implicit-peak:
    runs: [implicit, EBE]
    value: 0.969
    <<: &peak
      measure: peak
      within: { abs: 0.003 }
      source: Liou & Tezduyar 1987, chapter 6
      why: A fifth of what one step more or fewer does to a nodal peak.
  adaptive-peak: { run: AIE-1, value: 0.965, <<: *peak }
  explicit-peak: { run: EXP-1, value: 0.769, <<: *peak }
