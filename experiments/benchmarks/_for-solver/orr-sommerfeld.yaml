version: 2
title: The growth of a Tollmien-Schlichting wave at Re 7500
description: The unstable mode emerges from a small disturbance as the others decay. It is measured from t = 200.
tags: [slow]
include: ../orr-sommerfeld.yaml

sweep: null

controls:
  no-convection: { problem: { flow: { inertia: 0 } } }
  unrefined: { refine: 0.25 }
