version: 1
# The margin on the order is for meshes that are not yet asymptotic. Each cap is 0.1% of the norm of the exact field.
checks:
  vortex-order: { runs: vortex, <<: &order { evidence: exact, measure: error, order: 1/refine, at-least: 1.7, source: The exact solution } }
  flux-order: { runs: flux, <<: *order }
  vortex-error: { run: vortex/refine=4, at-most: 7.8e-4, <<: &finest { evidence: exact, measure: error, source: The exact solution } }
  flux-error: { run: flux/refine=4, at-most: 9.3e-4, <<: *finest }
