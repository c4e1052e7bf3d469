version: 1
checks:
  explicit-limit-carries-over:
    run: explicit-courant-1.7
    diverges: false
    claim: The limit of the linear analysis holds for the explicit Navier-Stokes scheme.
    source: Kjellgren 1997, section 6
  courant-up-to-five:
    run: semi-implicit-courant-5
    diverges: false
    claim: The semi-implicit scheme can usually take Courant numbers up to about five.
    source: Kjellgren 1997, section 6
    deviates:
      range: [1, 1]
      why: It blows up. Convection is explicit in both schemes, and at Re 7500 implicit diffusion does little to steady it. The paper's Courant number may be defined otherwise.
  no-diffusive-limit:
    runs: [long-step-re-1, long-step-pure-diffusion]
    diverges: false
    claim: Even with a few Jacobi sweeps, diffusion sets no limit on the semi-implicit step.
    source: &cavity Kjellgren 1997, section 7.1
    why: These steps are over 3,000 and 300,000 times the explicit limit.
  no-diffusive-limit-with-the-named-diagonal:
    run: lumped-diagonal-re-1
    diverges: false
    claim: The same with the lumped mass as the sweeps' diagonal, which is what the paper suggests.
    source: Kjellgren 1997, (5.15) and section 7.1
    deviates:
      range: [1, 1]
      why: The sweeps themselves diverge once diffusion outweighs the lumped mass. The claim needs a diagonal that includes the diffusion.
  explicit-has-a-diffusive-limit: { run: explicit-re-1, diverges: true, source: "Kjellgren 1997, section 5" }
  type-1-has-no-checkerboard: { run: plain-lid-type-1, measure: modes, value: 1, within: &exact { abs: 0 }, source: "Kjellgren 1997, section 4" }
  type-2-has-one: { run: ramp-type-2, measure: modes, value: 2, within: *exact, source: "Kjellgren 1997, sections 4 and 8" }
  compatible-lids:
    runs: [ramp-type-2, plain-lid-type-1]
    measure: lid-change
    at-most: 1e-9
    claim: The ramped lid meets the checkerboard's constraint, and type 1 works without it.
    source: *cavity
  plain-lid-is-incompatible-with-type-2:
    run: plain-lid-type-2
    measure: lid-change
    at-least: 0.1
    claim: Type 2 has no solution with u = 1 up to the corners. Our engine has to change that lid before it can solve.
    source: *cavity
  conjugate-gradients-give-the-same-flow: { run: conjugate-gradients, measure: from-factor, at-most: 1e-6, source: "Kjellgren 1997, section 4" }
