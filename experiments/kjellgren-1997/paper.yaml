version: 1
name: Kjellgren 1997
title: A semi-implicit fractional step finite element method for viscous incompressible flows
citation: P. Kjellgren, Computational Mechanics (1997)
items:
  Fig. 1: Amplitude and phase, lumped mass
  Fig. 2: Amplitude and phase, consistent mass
  Fig. 3: Cavity at Re 7500, particle traces
  Fig. 4: Cavity at Re 7500, pressure
  Fig. 5: Cavity at Re 1, particle traces
  Fig. 6: Cavity at Re 1, pressure
  Fig. 7: Cylinder mesh
  Fig. 8: Cylinder, particle traces
  Fig. 9: Near wake, velocity
  Fig. 10: Near wake, pressure
  Fig. 11: Drag history, type 1
  Fig. 12: Drag history, type 2
  Fig. 13: Lift history, type 1
  Fig. 14: Lift history, type 2
  Table 1: Velocity extrema at Re 7500
  Table 2: Velocity extrema at Re 1
  Table 3: Strouhal number and forces
