version: 1
title: The rotating cone under SUPG
include: ../../experiments/brooks-hughes-1982/_cone.yaml

problem:
  transport:
    velocity: [-y, x]
    boundary: [{ at: all, value: 0 }]
time: { end: 2*pi, steps: 200 }

measures:
  height: { max: phi }
  trough: { min: phi }
  stored: { fact: stored-numbers }
figures:
  - { contours: phi, caption: After one revolution. }
