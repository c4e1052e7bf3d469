version: 2
title: Hemker's hot cylinder
description: The upper half is solved. The rows that resolve the layer on the disc go on along the wake, whose layer is measured on x = 4.
include: ../hemker.yaml

variants:
  coarse: null
  resolved: { scheme: { order: 1 }, sweep: null, refine: 6 }

controls:
  no-diffusion: { problem: { transport: { diffusivity: 0 } } }
  more-diffusion: { problem: { transport: { diffusivity: 1.2 * epsilon } } }
  unrefined: { refine: 1 }
