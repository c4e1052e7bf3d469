version: 1
checks:
  galerkin-hardly-damps:
    run: Galerkin/passes=1
    measure: ratio
    range: [0, 0.1]
    claim: One-pass Galerkin shows almost none of the physical damping on resolved waves.
    source: &source Brooks & Hughes 1982, section 4.3.3
  one-pass-supg-damps-a-little:
    runs: [steady/passes=1, phase/passes=1]
    measure: ratio
    range: [0.1, 0.9]
    claim: One-pass Petrov-Galerkin is not good, but shows some.
    source: *source
  two-pass-galerkin-is-underdiffuse:
    run: Galerkin/passes=2
    measure: ratio
    range: [0.5, 0.98]
    claim: Two passes improve Galerkin, which still damps too little.
    source: *source
  two-pass-supg-is-accurate:
    runs: [steady/passes=2, phase/passes=2]
    measure: worst-resolved
    at-most: 0.02
    claim: Two-pass Petrov-Galerkin is very accurate on resolved waves.
    source: *source
    why: The same 2% that Galerkin misses.
