version: 2
title: The unconfined cylinder at Re 20 and 40
description: The upper half of the flow. The wake's length is from the rear of the cylinder, and the angle of separation from its front. omega is dv/dx - du/dy.
tags: [slow]
include: ../cylinder-steady.yaml

refine: 4
sweep: { refine: null }
scheme: { method: equal-order, order: null }

controls:
  no-convection: { problem: { flow: { inertia: 0 } } }
  unrefined: { refine: 1 }
