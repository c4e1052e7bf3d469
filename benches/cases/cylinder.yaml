version: 1
title: The Brooks & Hughes cylinder, for the paper's 4,800 steps
include: ../../experiments/brooks-hughes-1982/_cylinder.yaml

time: { end: 144 }
measures:
  drag: { last: drag }
