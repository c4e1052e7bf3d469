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
      source: &source Liou & Tezduyar 1987, chapter 6
      why: Printed to three decimals.
    deviates: &near { whose: unresolved, range: [0.967, 0.968], why: A near miss that no choice of parameter or start removes. Where the fine cells end is our assumption. }
  ebe-is-implicit:
    evidence: claim
    run: EBE
    measure: from-implicit
    at-most: 0.0005
    claim: One peak is printed for the implicit and the element-by-element schemes, so they agree to its digits.
    source: *source
  adaptive-peak: { evidence: printed, run: AIE-2, value: 0.969, <<: *peak, deviates: *near }
  implicit-elements: { evidence: printed, run: AIE-2, measure: implicit-elements, quantity: mean number of implicit elements, value: 1036, within: { rel: 0.05 }, source: *source, why: The effect of when in a step the cells are chosen. }
  bandwidth: { evidence: printed, run: AIE-2, measure: bandwidth, quantity: "mean bandwidth, in % of the implicit scheme's", value: 79, within: { abs: 3 }, source: *source, why: The spread over the usual definitions. }
  explicit-is-unstable: { evidence: claim, run: EXP-2, diverges: true, source: *source }
