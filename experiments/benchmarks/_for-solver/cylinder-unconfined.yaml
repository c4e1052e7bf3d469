version: 2
title: The unconfined cylinder at Re 100
description: A cross-flow in the initial velocity starts the shedding. The last three cycles are measured.
tags: [slow]
include: ../cylinder-unconfined.yaml

controls:
  no-convection: { problem: { flow: { inertia: 0 } } }
  unrefined: { refine: 0.25 }
