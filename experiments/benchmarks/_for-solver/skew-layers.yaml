version: 2
title: Advection skew to the mesh, with an interior and an outflow layer
description: The interior layer is resolved, and is measured on y = 0.25. The layer at the outflow is not, and must not pollute it.
include: ../skew-layers.yaml

parameters: { cells: 160, epsilon: 1e-3 }
mesh: { rectangle: { triangles: null } }
# A node lies on the jump, and takes its middle.
problem: { transport: { boundary: [{ at: all, value: "if(x > 0.9999, 0, if(abs(y - 0.7) < 1e-9, 0.5, y > 0.7))" }] } }
variants: null

controls:
  no-diffusion: { problem: { transport: { diffusivity: 0 } } }
  wrong-angle: { problem: { transport: { velocity: [cos(0.95), -sin(0.95)] } } }
  unrefined: { refine: 0.25 }
