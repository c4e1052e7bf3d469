# A cylinder of unit diameter at the origin: an O-grid out to a square box, then a uniform wake block.
# The including file gives b (half the box), outlet, first-layer, rings, and front-, side-, rear- and wake-cells.
version: 1

parameters:
  a: sqrt(2) / 4
  fraction: "`first-layer` / (b - 0.5)"

mesh:
  blocks:
    - <<: &ring { arcs: [null, null, null, [0, 0]], grading: [{ fraction: fraction }, null] }
      corners: [[a, -a], [b, -b], [b, b], [a, a]]
      cells: [rings, rear-cells]
      names: [null, null, null, cylinder]
    - <<: *ring
      corners: [[a, a], [b, b], [-b, b], [-a, a]]
      cells: [rings, side-cells]
      names: [null, sides, null, cylinder]
    - <<: *ring
      corners: [[-a, a], [-b, b], [-b, -b], [-a, -a]]
      cells: [rings, front-cells]
      names: [null, inlet, null, cylinder]
    - <<: *ring
      corners: [[-a, -a], [-b, -b], [b, -b], [a, -a]]
      cells: [rings, side-cells]
      names: [null, sides, null, cylinder]
    - corners: [[b, -b], [outlet, -b], [outlet, b], [b, b]]
      cells: [wake-cells, rear-cells]
      names: [sides, outlet, sides, null]
