version: 1
title: Many small runs, whose cost is the harness's own

parameters: { count: 1000, peclet: 1 }
sweep: { peclet: { from: 1, to: 100, count: count } }
mesh: { line: { x: [0, 1], cells: 10 } }
problem:
  transport:
    velocity: 1
    diffusivity: 1 / peclet
    boundary: [{ at: left, value: 0 }, { at: right, value: 1 }]
measures:
  middle: { value: phi, point: 0.5 }
