version: 1
title: Vortex shedding at Reynolds number 100
reproduces: [Table 3, Fig. 7, Fig. 8, Fig. 9, Fig. 10, Fig. 11, Fig. 12, Fig. 13, Fig. 14]
include: _cylinder.yaml
description: The coarse mesh has 2742 nodes and the fine one 5346. Times are in diameters, so the paper's t = 330 is 165 here. The last run is another reading of type 1, in which each step starts from no slip.

variants:
  fine-1:
    parameters: &fine { first-layer: 0.028, rings: 52, front-cells: 18, side-cells: 20, rear-cells: 30 }
    traces: { from: 140, seeds: { from: [-1.5, -1.2], to: [-1.5, 1.2], count: 24 } }
  coarse-1: {}
  fine-2: { parameters: *fine, scheme: { end-of-step: 2 } }
  coarse-2: { scheme: { end-of-step: 2 } }
  coarse-1-slip-discarded: { scheme: { discard-slip: true } }

measures:
  nodes: { fact: nodes }
  elements: { fact: cells }
  onset: { first: t, from: 5, where: abs(lift) > 0.05 * `lift-swing` }

figures:
  - { label: Table 3, table: [strouhal, mean-drag, drag-swing, lift-swing], caption: The swings are peak to peak. }
  - { label: Fig. 7, runs: fine-1, mesh: plain, title: The fine mesh, caption: It has the printed counts. }
  - { label: Fig. 8, runs: fine-1, traces: true, window: { x: [-2, 20], y: [-4, 4] }, caption: Particles released upstream at t = 140 and followed to the end. }
  - { label: Fig. 9, runs: fine-1, vectors: [u, v], window: &near { x: [-1, 5], y: [-2, 2] }, caption: Velocity in the near wake at the end. }
  - { label: Fig. 10, runs: fine-1, contours: p, window: *near, caption: Pressure in the near wake at the end. }
  - { label: Fig. 11, <<: &drag { curves: { drag coefficient: drag }, from: 2 }, runs: coarse-1, caption: "Type 1, coarse mesh." }
  - { label: Fig. 12, <<: *drag, runs: coarse-2, caption: "Type 2, coarse mesh." }
  - { label: Fig. 13, <<: &lift { curves: { lift coefficient: lift }, from: 2 }, runs: coarse-1, caption: "Type 1, coarse mesh." }
  - { label: Fig. 14, <<: *lift, runs: coarse-2, caption: "Type 2, coarse mesh." }
