version: 2
title: The cavity against Botella & Peyret, to 1%
description: The stream function is zero on the walls, with u = dpsi/dy, and omega = dv/dx - du/dy.
include: ../cavity-botella-peyret.yaml

parameters: { cells: 96 }
scheme: { method: equal-order }

controls:
  no-convection: { problem: { flow: { inertia: 0 } } }
  unrefined: { refine: 0.25 }
