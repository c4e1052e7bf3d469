# What the scalar examples of chapter 6 have in common.
version: 1

assumptions:
  - what: The first step starts from a zero rate.
    origin: fitted
    to: [implicit-peak, explicit-peak]
    key: scheme.initial-rate
    alternatives: [consistent]
    why: The printed peaks fit this, and not the consistent start of (2.38).
scheme: { weighting: supg, initial-rate: zero }
