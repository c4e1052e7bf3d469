version: 1
checks:
  implicit-peak:
    evidence: printed
    run: implicit
    value: 0.984
    <<: &peak
      measure: peak
      quantity: largest value of φ at the end
      within: { abs: 0.0005 }
      source: &source Liou & Tezduyar 1987, chapter 6
      why: Printed to three decimals.
  ebe-is-implicit:
    evidence: claim
    run: EBE
    measure: from-implicit
    at-most: 0.0005
    claim: One peak is printed for the implicit and the element-by-element schemes, so they agree to its digits.
    source: *source
  adaptive-peak: { evidence: printed, run: AIE-1, value: 0.980, <<: *peak, deviates: { whose: ours, range: [0.9785, 0.9795], why: "The jump threshold is not stated. Ours was fitted to the count of implicit elements, and a quarter of it gives 0.983." } }
  implicit-elements: { evidence: printed, run: AIE-1, measure: implicit-elements, quantity: mean number of implicit elements, value: 173, within: { rel: 0.05 }, source: *source, why: The effect of when in a step the cells are chosen. }
  bandwidth: { evidence: printed, run: AIE-1, measure: bandwidth, quantity: "mean bandwidth, in % of the implicit scheme's", value: 26, within: { abs: 3 }, source: *source, why: The spread over the usual definitions. }
  explicit-is-stable: { evidence: claim, run: EXP-1, diverges: false, claim: The explicit solution is stable., source: *source }
  explicit-is-poor:
    evidence: claim
    ranking: [AIE-1, EXP-1]
    measure: error
    by: 2
    claim: But it is inaccurate, where the adaptive one is not.
    source: *source
    why: Read as over twice the rms error against the exact solution.
  tip-courant:
    evidence: set-up
    run: implicit
    measure: tip-courant
    value: 0.216
    within: { abs: 0.0005 }
    source: *source
    why: Printed to three digits.
    deviates: { whose: unresolved, range: [0.2195, 0.2205], why: "The stated centre, mesh and 200 steps give 0.220. The printed value would need a centre at 0.271, or an element length other than its side." }
