# The channel and cylinder of Schäfer & Turek 1996. The including file gives the mean inflow speed.
version: 1

parameters:
  near: 0.2 - 0.05 / sqrt(2)
  far: 0.2 + 0.05 / sqrt(2)
  rings: 16
  front-cells: 40
  side-cells: 12
  rear-cells: 24
  wake-cells: 16
mesh:
  blocks:
    - <<: &ring { cells: [rings, side-cells], arcs: [null, null, null, [0.2, 0.2]], grading: [{ expansion: 12 }, null] }
      corners: [[far, near], [0.45, 0], [0.45, 0.41], [far, far]]
      cells: [rings, rear-cells]
      names: [null, null, null, cylinder]
    - { <<: *ring, corners: [[far, far], [0.45, 0.41], [0, 0.41], [near, far]], names: [null, walls, null, cylinder] }
    - { <<: *ring, corners: [[near, far], [0, 0.41], [0, 0], [near, near]], cells: [rings, front-cells], names: [null, inlet, null, cylinder] }
    - { <<: *ring, corners: [[near, near], [0, 0], [0.45, 0], [far, near]], names: [null, walls, null, cylinder] }
    - corners: [[0.45, 0], [2.2, 0], [2.2, 0.41], [0.45, 0.41]]
      cells: [wake-cells, rear-cells]
      grading: [{ expansion: 3 }, null]
      names: [walls, outlet, walls, null]
problem:
  flow:
    viscosity: 1e-3
    boundary:
      - { at: inlet, velocity: [6 * speed * y * (0.41 - y) / 0.41^2, 0] }
      - { at: [walls, cylinder], velocity: [0, 0] }
scheme: { method: taylor-hood }

record:
  drag: { force: x, at: cylinder, scale: 20 / speed^2 }
  lift: { force: y, at: cylinder, scale: 20 / speed^2 }
  front: { value: p, point: [0.15, 0.2] }
  back: { value: p, point: [0.25, 0.2] }
