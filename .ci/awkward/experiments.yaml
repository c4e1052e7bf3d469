version: 1
title: Names and numbers that trouble the readers of a report
mesh: { line: { x: [0, 1], cells: 4 } }
problem: { transport: { diffusivity: 1, boundary: [{ at: all, value: shift * x }] } }
parameters: { shift: -1 }
variants:
  aux: {}
  "τ→∞ Ω²": { sweep: { shift: [-0.00012345678, -1.2345678e-120] } }
  "WWWWWWWWWWWWWWWWWWWWWWWW \uFFFE\uFFFF": {}
measures: { least: { min: phi } }
figures:
  - { curves: phi, split: run, title: "<a> & \uFFFE", caption: "\uFFFF" }
