version: 2
title: Taylor-Hood elements, with nothing added
description: >-
  Quadratic velocity and linear pressure. The pair is stable, so Galerkin's method needs no further term.

scheme:
  method: taylor-hood
