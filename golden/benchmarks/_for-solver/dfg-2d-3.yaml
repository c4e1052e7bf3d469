version: 1
# The tolerances are what we ask of a solver of second order. The lift grows from an instability, and is the hardest.
checks:
  peak-drag: { measure: peak-drag, value: 2.950921575, within: { rel: 0.01 }, <<: &john { evidence: reference, source: John 2004 } }
  peak-lift: { measure: peak-lift, value: 0.47795, within: { rel: 0.1 }, <<: *john }
  drop: { measure: drop, value: -0.1116, within: { rel: 0.05 }, <<: *john }
  drag-peaks-at: { measure: drag-peaks-at, value: 3.93625, within: { abs: 0.02 }, <<: *john }
  lift-peaks-at: { measure: lift-peaks-at, value: 5.693125, within: { abs: 0.1 }, <<: *john }
