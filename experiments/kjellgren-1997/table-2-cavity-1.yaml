version: 1
title: The cavity at Reynolds number 1
reproduces: [Table 2, Fig. 5, Fig. 6]
include: _cavity.yaml
description: >
  With the momentum equations solved exactly, the v extrema agree and u_min does not: it is the true value, near −0.207.
  Jacobi sweeps stopped early give the printed pattern of a weak u_min, weaker for type 1.
  The paper's two or three sweeps overshoot it on our mesh and five match it, so the printed u_min is probably an artefact of the solver.

parameters:
  re: 1
assumptions:
  - what: Five Jacobi sweeps, in the runs so named.
    origin: fitted
    to: [u-min-swept-1, v-min-swept-1, v-max-swept-1, u-min-swept-2, v-min-swept-2, v-max-swept-2]
    why: The paper says that two or three usually suffice, but not how many it took here.
time: { end: 1, courant: 0.1 }

variants:
  converged-1: { scheme: { sweeps: null } }
  converged-2: { scheme: { sweeps: null, end-of-step: 2 } }
  five-sweeps-1:
    scheme: { sweeps: 5 }
    traces: { from: 1, frozen-for: 25, seeds: { from: [0.5, 0.72], to: [0.5, 0.14], count: 10 } }
  five-sweeps-2: { scheme: { sweeps: 5, end-of-step: 2 } }
  three-sweeps-1: {}
  three-sweeps-2: { scheme: { end-of-step: 2 } }

figures:
  - label: Table 2
    table: [u-min, v-min, v-max]
    caption: The extrema of u on x = 0.5, and of v on y = 0.5.
  - { label: Fig. 5, runs: five-sweeps-1, traces: true, caption: Particles followed in the steady flow. }
  - { label: Fig. 6, runs: five-sweeps-1, contours: p, levels: [-20, -10, -5, -3, -2, -1, -0.5, -0.2, 0.2, 0.5, 1, 2, 3, 5, 10, 20], caption: Pressure. }
