version: 1
# 3% is what we ask of a solver of second order, whose shear at the wall is of first.
checks:
  lower-reattachment: { measure: lower-reattachment, value: 6.10, <<: &gartling { evidence: reference, within: { rel: 0.03 }, source: Gartling 1990 } }
  upper-separation: { measure: upper-separation, value: 4.85, <<: *gartling }
  upper-reattachment: { measure: upper-reattachment, value: 10.48, <<: *gartling }
  flow-rate: { evidence: exact, measure: flow-rate, value: 0.5, within: { rel: 0.01 }, source: The inflow, why: A change of sign is at the same place in a field of any sign or size. }
