version: 1
checks:
  strouhal:
    run: paper/level=1
    <<: &printed { measure: strouhal, value: 0.167, within: { rel: 0.03 }, source: "Brooks & Hughes 1982, section 6" }
  converged-strouhal:
    runs: referee
    converged: 1/refine
    <<: *printed
    deviates:
      range: [0.180, 0.183]
      why: The channel's walls raise the frequency, and the paper's coarse mesh lowers it by nearly as much. Refined, the paper's own scheme moves towards the referee.
