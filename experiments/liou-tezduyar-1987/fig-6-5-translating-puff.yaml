version: 1
title: A puff carried across a uniform mesh
reproduces: [Fig. 6.5, Fig. 6.6, Fig. 6.7]
include: _puff.yaml

variants:
  AIE-1: {}
  implicit:
    scheme: { stepping: implicit, passes: 1 }
    measures: &unmixed { implicit-elements: null, bandwidth: null, renumbered-bandwidth: null }
  EBE: { scheme: { stepping: implicit, passes: 1, linear-solver: ebe }, measures: *unmixed }
  EXP-1: { scheme: { stepping: explicit }, measures: *unmixed }

figures:
  - { label: Fig. 6.5, elevation: phi, runs: AIE-1, times: [0, 0.3, 0.72], caption: The adaptive scheme. }
  - { label: Fig. 6.6, mesh: implicit, runs: AIE-1, times: [0, 0.3, 0.72], caption: Its implicit elements. }
  - { label: Fig. 6.7, elevation: phi, runs: EXP-1, times: [0.3, 0.72], caption: The explicit scheme. }
  - curves: { as numbered: 100 * bandwidth, renumbered: 100 * `renumbered-bandwidth` }
    runs: AIE-1
    y-label: mean bandwidth, % of implicit
    caption: The storage that the adaptive scheme needs at each step, without and with reverse Cuthill-McKee renumbering.
