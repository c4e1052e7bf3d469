version: 2
title: SUPG with the optimal parameter
description: >-
  Brooks & Hughes 1982, Comput. Methods Appl. Mech. Engrg. 32, 199. The parameter makes linear elements exact at the nodes
  in one dimension. The cell's length is taken along the flow.

scheme:
  let:
    speed: norm(velocity)
    h: length(velocity) / order
    k: trace(dot(diffusivity, identity)) / trace(identity)
    tau: if(speed > 0, h / (2 * speed) * langevin(speed * h / (2 * k)), 0)
  terms:
    supg: tau * dot(velocity, grad(test(phi))) * residual
