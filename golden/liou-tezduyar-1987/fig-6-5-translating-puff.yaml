version: 1
checks:
  implicit-peak:
    evidence: printed
    run: implicit
    value: 0.972
    <<: &peak
      measure: peak
      quantity: largest value of φ at the end
      within: { abs: 0.0005 }
      source: &source Liou & Tezduyar 1987, chapter 6
      why: Printed to three decimals.
    deviates: { whose: unresolved, range: [0.974, 0.975], why: "A near miss that no choice of parameter or start removes. The consistent start gives 0.970, which is as far the other way." }
  ebe-is-implicit:
    evidence: claim
    run: EBE
    measure: from-implicit
    at-most: 0.0005
    claim: One peak is printed for the implicit and the element-by-element schemes, so they agree to its digits.
    source: *source
  adaptive-peak: { evidence: printed, run: AIE-1, value: 0.974, <<: *peak }
  implicit-elements: { evidence: printed, run: AIE-1, measure: implicit-elements, quantity: mean number of implicit elements, value: 173, within: { rel: 0.05 }, source: *source, why: The effect of when in a step the cells are chosen. }
  bandwidth: { evidence: printed, run: AIE-1, measure: bandwidth, quantity: "mean bandwidth, in % of the implicit scheme's", value: 25, within: { abs: 3 }, source: *source, why: The spread over the usual definitions. }
  explicit-is-stable: { evidence: claim, run: EXP-1, diverges: false, claim: The explicit solution is stable., source: *source }
  explicit-is-poor:
    evidence: claim
    ranking: [AIE-1, EXP-1]
    measure: error
    by: 2
    claim: But it is inaccurate, where the adaptive one is not.
    source: *source
    why: Read as over twice the rms error against the exact solution.
