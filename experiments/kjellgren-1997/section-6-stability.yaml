version: 1
title: Stability of the fractional step method in the cavity
include: _cavity.yaml
description: The paper's claims about the time step, and about the lid's first node, each tried on its own cavity.

time: { end: 30, courant: 0.8 }
measures: { u-min: null, v-min: null, v-max: null }

variants:
  explicit-courant-1.7: { scheme: { mass: lumped, beta: 0 }, time: { courant: 1.7 } }
  semi-implicit-courant-5: { time: { courant: 5, reset-every: 1 } }
  long-step-re-1: { parameters: { re: 1 }, time: { end: 5, step: 0.01 } }
  long-step-pure-diffusion: { parameters: { re: 1 }, problem: { flow: { inertia: 0 } }, time: { end: 200, step: 1 } }
  explicit-re-1: { parameters: { re: 1 }, scheme: { mass: lumped, beta: 0 }, time: { end: 1, step: 0.001 } }
  lumped-diagonal-re-1: { parameters: { re: 1 }, scheme: { sweep-diagonal: lumped-mass }, time: { end: 1, step: 0.001 } }
  ramp-type-2: &lid
    scheme: { end-of-step: 2 }
    time: { end: 0.1 }
    measures: { modes: { fact: pressure-modes }, lid-change: { fact: boundary-change } }
  plain-lid-type-2: { <<: *lid, parameters: { ramp: 1e-9 } }
  plain-lid-type-1: { <<: *lid, parameters: { ramp: 1e-9 }, scheme: {} }
  factor: { time: { end: 0.2 } }
  conjugate-gradients:
    scheme: { pressure-solver: conjugate-gradients }
    time: { end: 0.2 }
    measures: { from-factor: { largest: u, minus: { run: factor }, drift: { abs: 1e-7, why: It is the solver's tolerance. } } }

figures:
  - { contours: psi, runs: [explicit-courant-1.7, long-step-pure-diffusion], caption: "Both runs stay bounded. At such a step the second is far from accurate, since the true minimum of ψ is −0.100." }
