version: 2
title: The 8:1 heated cavity at Ra 3.4e5
description: Just past the onset of oscillation, so that a little numerical damping makes the flow steady. The last five periods are measured.
tags: [slow]
include: ../tall-cavity.yaml

variants: null

controls:
  no-convection: { problem: { flow: { inertia: 0 } } }
  unrefined: { refine: 0.5 }
