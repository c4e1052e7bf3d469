version: 1
checks:
  drag: { measure: cd, range: [5.57, 5.59], source: &source "Schäfer & Turek 1996, Table 3" }
  lift: { measure: cl, range: [0.0104, 0.0110], source: *source }
  pressure-drop: { measure: drop, range: [0.1172, 0.1176], source: *source }
  recirculation-length: { measure: recirculation, range: [0.0842, 0.0852], source: *source }
