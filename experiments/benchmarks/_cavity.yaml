# The unit cavity with a plain lid, for the referee.
version: 1

parameters:
  re: 1000
  cells: 40
mesh:
  rectangle:
    x: [0, 1]
    y: [0, 1]
    cells: [cells, cells]
    grading: { x: &grading { expansion: 20, from: both }, y: *grading }
problem:
  flow:
    viscosity: 1/re
    boundary:
      - { at: top, velocity: [1, 0] }
      - { at: [left, right, bottom], velocity: [0, 0] }
scheme: { method: taylor-hood }

measures:
  u-min: { min: u, along: { x: 0.5 }, between-rows: true }
  v-max: { max: v, along: { y: 0.5 }, between-rows: true }
  v-min: { min: v, along: { y: 0.5 }, between-rows: true }
