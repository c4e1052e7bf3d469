version: 1
include: _puff.yaml

parameters: { jump: 0.004 }
problem:
  transport:
    velocity: [0.5 - y, x - 0.5]
    boundary:
      - { at: all, value: 0 }
time: { end: 2*pi, steps: 200 }
