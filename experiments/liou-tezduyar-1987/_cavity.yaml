version: 1

assumptions:
  - { what: Choice 1 of the upwind parameter., origin: assumed, key: scheme.tau, alternatives: [courant, blended], why: The choice is not stated. }
  - { what: Each correction solves for the vorticity inside and then for ψ and the walls., origin: assumed, why: The coupling is not described. }
  - { what: The implicit elements are those with a Courant number above one., origin: assumed, why: The set is only drawn. This is the stability rule of chapter 5. }

mesh:
  rectangle: { x: [0, 1], y: [0, 1], cells: [30, 30] }
problem:
  flow:
    viscosity: 0.0025
    boundary:
      - { at: top, velocity: [1, 0] }
      - { at: [left, right, bottom], velocity: [0, 0] }
scheme: { method: vorticity, weighting: supg, tau: unit, passes: 5, coupled: false, stepping: implicit-explicit, implicit-where: courant > 1 }
time: { end: 10, step: 0.1 }
