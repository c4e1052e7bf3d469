version: 1
title: A puff carried round a circle
reproduces: [Fig. 6.11, Fig. 6.12, Fig. 6.13]
include: _rotating-puff.yaml

measures:
  tip-speed: { max: phi, time: 0, report: "hypot(x - 0.5, y - 0.5)" }
  tip-courant: { formula: "`tip-speed` * 2*pi/200 * 30" }

variants:
  AIE-1: {}
  implicit:
    scheme: { stepping: implicit, passes: 1 }
    measures: &unmixed { implicit-elements: null, bandwidth: null, renumbered-bandwidth: null }
  EBE: { scheme: { stepping: implicit, passes: 1, linear-solver: ebe }, measures: *unmixed }
  EXP-1: { scheme: { stepping: explicit }, measures: *unmixed }

figures:
  - { label: Fig. 6.11, elevation: phi, runs: AIE-1, times: [0, pi, 2*pi], caption: The adaptive scheme. }
  - { label: Fig. 6.12, mesh: implicit, runs: AIE-1, times: [0, pi, 2*pi], caption: Its implicit elements. }
  - { label: Fig. 6.13, elevation: phi, runs: EXP-1, times: [pi, 2*pi], caption: The explicit scheme. }
  - curves: { as numbered: 100 * bandwidth, renumbered: 100 * `renumbered-bandwidth` }
    runs: AIE-1
    y-label: mean bandwidth, % of implicit
    caption: The storage that the adaptive scheme needs at each step, without and with reverse Cuthill-McKee renumbering.
