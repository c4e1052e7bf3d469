version: 2
title: Taylor-Hood elements with grad-div
description: >-
  A penalty on the divergence, which improves the balance of mass and keeps the pressure's error out of the velocity. Our
  reading: its coefficient is 1, which suits speeds and lengths of order one.

scheme:
  method: taylor-hood
  let:
    bulk: 1
  terms:
    grad-div: bulk * div(velocity) * div(test(velocity))
