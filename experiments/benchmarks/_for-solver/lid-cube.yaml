version: 2
title: The lid-driven cube at Re 100, 400 and 1000
description: The flow is symmetric about z = 0.5, so half the cube is solved. By the end it is steady, so a steady solver may remove `time`.
tags: [slow]
include: ../lid-cube.yaml
golden: benchmarks/lid-cube

controls:
  no-convection: { refine: 0.5, problem: { flow: { inertia: 0 } } }
  unrefined: { refine: 0.5 }
