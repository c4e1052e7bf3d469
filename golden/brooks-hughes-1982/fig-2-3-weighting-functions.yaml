version: 1
checks:
  galerkin-is-unbiased:
    run: Galerkin
    measure: bias
    value: 0
    within: { abs: 1e-12 }
    source: Brooks & Hughes 1982, remark in section 2.1
  upwind-weights-are-equivalent:
    runs: [continuous, SUPG]
    measure: bias
    value: coth(alpha) - 1/alpha
    within: { abs: 1e-5 }
    claim: Each weight favours the upstream element by just the optimal amount.
    source: Brooks & Hughes 1982, section 2.5 and (2.4.2)
    why: The trapezoidal rule on the parabola's 2001 samples is good to 3e-6.
  supg-is-discontinuous:
    run: SUPG
    measure: jump
    value: coth(alpha) - 1/alpha
    within: { abs: 1e-12 }
    claim: The weight drops across its own node by twice kbar / uh.
    source: Brooks & Hughes 1982, (3.2.25)
