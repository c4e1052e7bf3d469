# A step carried across a square by a uniform flow at an angle to the mesh.
version: 1

parameters:
  degrees: { value: 45, origin: stated }
  diffusivity: { value: 1e-6, origin: stated }
  step-foot:
    value: 0.2
    origin: assumed
    range: [0.1, 0.3]
    why: The inflow is given only in the figure. Donea & Huerta's version of the test puts the jump here; it takes one element.
functions:
  advected: max(0, min(1, 10 * (y - x * tan(degrees * pi/180) - `step-foot`)))

mesh:
  rectangle: { x: [0, 1], y: [0, 1], cells: [10, 10] }
problem:
  transport:
    velocity: [cos(degrees * pi/180), sin(degrees * pi/180)]
    diffusivity: diffusivity
    boundary:
      - { at: [left, bottom], value: 0 }
      - { at: left, where: y > `step-foot` + 0.05, value: 1 }
scheme: { weighting: supg, tau: steady }
