version: 1
checks:
  implicit-peak:
    evidence: printed
    run: implicit
    value: 0.969
    <<: &peak
      measure: peak
      quantity: largest value of φ at the end
      within: { abs: 0.0005 }
      source: Liou & Tezduyar 1987, chapter 6
      why: Printed to three decimals.
  ebe-is-implicit:
    evidence: claim
    run: EBE
    measure: from-implicit
    at-most: 0.0005
    claim: One peak is printed for the implicit and the element-by-element schemes, so they agree to its digits.
    source: Liou & Tezduyar 1987, chapter 6
  adaptive-peak: { evidence: printed, run: AIE-1, value: 0.965, <<: *peak }
  explicit-peak: { evidence: printed, run: EXP-1, value: 0.769, <<: *peak }
