# The explicit algorithm at Courant number 0.8 under the three upwind parameters of section 4.3.3.
version: 1

parameters:
  passes: 1
fourier: { courant: 0.8, range: [0.01, 2], points: 200 }
scheme: { weighting: supg, stepping: explicit, passes: passes }

variants:
  Galerkin: { scheme: { weighting: galerkin } }
  steady: { scheme: { tau: steady } }
  phase: { scheme: { tau: phase } }
sweep:
  passes: [1, 2]
