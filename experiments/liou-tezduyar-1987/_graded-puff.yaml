version: 1
include: _puff.yaml

parameters: { centre: 7/30, height: 0.75 }
mesh:
  rectangle: { x: [0, 0.5, 1], cells: [[30, 15], 30] }
scheme: { passes: 2 }
time: { step: 0.03 }
