version: 1
checks:
  similar-overshoots:
    runs: [implicit, EBE, AIE-1]
    measure: peak
    range: [1.05, 1.15]
    claim: These three overshoot by much the same amount.
    source: &source Liou & Tezduyar 1987, chapter 6
  undershoot:
    runs: [implicit, EBE, AIE-1-finer-jump]
    measure: trough
    at-most: -0.005
    claim: The implicit schemes undershoot, and another jump criterion makes the adaptive one do so.
    source: *source
  no-undershoot: { run: AIE-1, measure: trough, at-least: -0.005, claim: Otherwise it does not., source: *source }
  explicit-smears: { ranking: [implicit, EXP-1], measure: steepest, by: 1.2, claim: The explicit scheme spreads the front ahead of it., source: *source }
