version: 1
title: A puff carried from fine cells into coarse ones
reproduces: [Fig. 6.8, Fig. 6.9, Fig. 6.10]
include: _graded-puff.yaml
description: The Courant number is 1.8 in the fine cells, which must stay implicit, and 0.9 in the coarse ones. We assume that they meet at x = 0.5.

variants:
  AIE-2: {}
  implicit:
    scheme: { stepping: implicit, passes: 1 }
    measures: &unmixed { implicit-elements: null, bandwidth: null, renumbered-bandwidth: null }
  EBE: { scheme: { stepping: implicit, passes: 1, linear-solver: ebe }, measures: *unmixed }
  EXP-2: { scheme: { stepping: explicit }, time: { past-divergence: true }, measures: *unmixed }

figures:
  - { label: Fig. 6.8, elevation: phi, runs: AIE-2, times: [0, 0.3, 0.72], caption: The adaptive scheme. }
  - { label: Fig. 6.9, mesh: implicit, runs: AIE-2, times: [0, 0.3, 0.72], caption: Its implicit elements. }
  - { label: Fig. 6.10, elevation: phi, runs: EXP-2, times: [0.3, 0.72], caption: The explicit scheme. }
  - curves: { as numbered: 100 * bandwidth, renumbered: 100 * `renumbered-bandwidth` }
    runs: AIE-2
    y-label: mean bandwidth, % of implicit
    caption: The storage that the adaptive scheme needs at each step, without and with reverse Cuthill-McKee renumbering.
