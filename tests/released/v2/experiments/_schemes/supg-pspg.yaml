version: 2
title: Equal orders with SUPG and PSPG
description: >-
  Tezduyar's SUPG, PSPG and least squares on incompressibility. This is `method: equal-order` written out, less its `wind`
  and its lengths. Our reading: the parameter is Shakib's, with the cell's thickness as the length for viscosity.

scheme:
  method: equal-order
  let:
    tau: ((2 / dt)^2 + 4 * dot(wind, wind) / h^2 + 9 * (4 * viscosity / thickness^2)^2)^(-1/2)
    bulk: tau * dot(wind, wind)
  terms:
    supg: tau * dot(dot(grad(test(velocity)), wind), residual)
    pspg: tau * dot(grad(test(p)), residual)
    grad-div: bulk * div(velocity) * div(test(velocity))
