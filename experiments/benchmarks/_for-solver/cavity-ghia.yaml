version: 2
title: The cavity against Ghia, Ghia & Shin
description: Re 3200 is left out, since a converged solver misses that table.
tags: [slow]
include: ../cavity-ghia.yaml
golden: benchmarks/cavity-ghia
checks: [u-100, v-100, u-400, v-400, u-1000, v-1000, u-5000, v-5000, u-7500, v-7500]

parameters: { cells: { value: "if(re < 2000, 64, 96)", origin: null, why: null } }
sweep: { re: [100, 400, 1000, 5000, 7500] }
scheme: { method: equal-order }

controls:
  no-convection: { problem: { flow: { inertia: 0 } } }
  unrefined: { refine: 0.25 }
