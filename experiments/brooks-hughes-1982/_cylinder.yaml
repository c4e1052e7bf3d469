# Flow past a cylinder in a channel at Re 100, as section 6 describes it.
version: 1
include: ../_parts/cylinder-mesh.yaml

parameters:
  width:
    value: 9
    origin: assumed
    range: [7, 11]
    why: The domain is given only in a figure. A 9 by 9 box fits all three printed counts, and so does one of 7. The inlet is half the width upstream.
  b: width / 2
  outlet: b + 11
  first-layer: { value: 0.03, origin: assumed, range: [0.015, 0.05], why: The text says only that the cells are graded towards the cylinder. }
  rings: { value: 20, origin: deduced, why: "With 52 cells round and a wake of 22 by 18, this gives 1510 nodes, 1436 elements and 2826 velocity unknowns." }
  front-cells: 10
  side-cells: 12
  rear-cells: 18
  wake-cells: 22
assumptions:
  - { what: The channel's sides are slip walls., origin: deduced, why: No other condition gives the printed number of unknowns on a balanced mesh. }

problem:
  flow:
    viscosity: 1/100
    open-boundary: stress
    boundary:
      - { at: sides, slip: true }
      - { at: inlet, velocity: [1, 0] }
      - { at: cylinder, velocity: [0, 0] }
scheme: { method: multicorrector, weighting: supg, tau: phase, upwind-function: critical, quadrature-points: 1, passes: 2 }
time: { end: 200.01, step: 0.03 }

record:
  drag: { force: x, at: cylinder, scale: 2 }
  lift: { force: y, at: cylinder, scale: 2 }
