version: 2
title: The residual-based variational multiscale method
description: >-
  Bazilevs et al. 2007, doi 10.1016/j.cma.2007.07.016. The unresolved velocity is -tau times the residual. It gives SUPG,
  PSPG and grad-div, which `equal-order` has, and two more stresses. Our reading: they are written for the advective form,
  `bulk` uses the metric's trace, and the metric is scaled to the nodes' spacing.

scheme:
  method: equal-order
  let:
    G: if(simplex, 4, 1) * order^2 * metric
    tau: (4 / dt^2 + dot(wind, dot(G, wind)) + 36 * viscosity^2 * inner(G, G))^(-1/2)
    bulk: 1 / (tau * trace(G))
    fine: -tau * residual
    inertia: frozen(if(norm(velocity) > 0, norm(wind) / norm(velocity), 0))   # 0 in Stokes flow
  terms:
    cross-stress: dot(dot(grad(wind), fine), test(velocity))
    reynolds-stress: -inertia * dot(dot(grad(test(velocity)), fine), fine)
