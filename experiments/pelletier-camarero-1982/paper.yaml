version: 1
name: Pelletier & Camarero 1982
title: Finite element methods with upstream differencing for the Navier-Stokes equations
citation: D. Pelletier and R. Camarero, technical report EP-R-82-16, École Polytechnique de Montréal (1982)
items:
  Fig. 1: Model problem, exact and Galerkin
  Fig. 2: Ikegawa's triangle
  Fig. 3: The upwind point in a triangle
  Fig. 4: Centre history, Re 0
  Fig. 5: Steady cavity, Re 0
  Fig. 6: Centre history, Re 100
  Fig. 7: Steady cavity, Re 100
  Fig. 8: Centre history, Re 200
  Fig. 9: Steady cavity, Re 200
  Fig. 10: Centre history, Re 500
  Fig. 11: Steady cavity, Re 500
  Fig. 12: Centre history, Re 1000
  Fig. 13: Steady cavity, Re 1000
  Fig. 14: Centre history, Re 5000
  Fig. 15: Steady cavity, Re 5000
  Fig. 16: Vorticity surface, Re 100
schematic: [Fig. 2, Fig. 3]
