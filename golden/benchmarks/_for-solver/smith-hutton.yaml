version: 1
# From public copies of the table. 0.02 is 1% of the field's range, and is what we ask of a solver of second order.
checks:
  pe-10:
    <<: &outlet
      evidence: reference
      measure: outlet
      within: { abs: 0.02 }
      source: Smith & Hutton 1982, Numer. Heat Transfer 5, 439, the reference outlet profiles
    run: default/peclet=10
    table: [[0.0, 1.989], [0.1, 1.402], [0.2, 1.146], [0.3, 0.946], [0.4, 0.775], [0.5, 0.621], [0.6, 0.480], [0.7, 0.349], [0.8, 0.227], [0.9, 0.111], [1.0, 0.000]]
    exclude: [{ at: 0, why: "The field is singular here, where the inlet meets the outlet." }]
  pe-100:
    <<: *outlet
    run: default/peclet=100
    table: [[0.0, 2.000], [0.1, 1.940], [0.2, 1.836], [0.3, 1.627], [0.4, 1.288], [0.5, 0.869], [0.6, 0.480], [0.7, 0.209], [0.8, 0.070], [0.9, 0.017], [1.0, 0.000]]
  pe-1000:
    <<: *outlet
    run: default/peclet=1000
    table: [[0.0, 2.000], [0.1, 2.000], [0.2, 2.000], [0.3, 1.985], [0.4, 1.841], [0.5, 0.951], [0.6, 0.154], [0.7, 0.001], [0.8, 0.000], [0.9, 0.000], [1.0, 0.000]]
    within: { abs: 0.036 }
    why: An independent solution by central differences is 0.016 from this column, which is added.
  pe-1e6:
    <<: *outlet
    run: default/peclet=1000000
    table: [[0.0, 2.000], [0.1, 2.000], [0.2, 2.000], [0.3, 1.999], [0.4, 1.964], [0.5, 1.000], [0.6, 0.036], [0.7, 0.001], [0.8, 0.000], [0.9, 0.000], [1.0, 0.000]]
