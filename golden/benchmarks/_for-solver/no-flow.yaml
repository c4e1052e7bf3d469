version: 1
checks:
  speed:
    evidence: exact
    measure: speed
    at-most: 0.1
    source: The exact solution
    why: A ten-thousandth of the speed ra / viscosity that a force of this size could drive.
  pressure-error:
    evidence: exact
    measure: pressure-error
    at-most: 0.002
    source: The exact solution
    why: 0.5% of the norm of the exact pressure over ra.
