version: 1
# The exact velocity is zero. The orders follow from the error bound of a mixed method, in which the velocity's error has
# the pressure's error of approximation over the viscosity.
checks:
  exact-when-the-pressure-fits: { run: quartic, measure: speed, at-most: 1e-10, <<: &exact { evidence: exact, source: The exact solution } }
  pressure-is-exact-too: { run: quartic, measure: pressure-error, at-most: 1e-10, <<: *exact }
  grows-with-the-force: { runs: stronger, measure: speed, order: ra, range: [0.99, 1.01], <<: *exact }
  taylor-hood-order: { runs: taylor-hood, measure: speed, order: 1/refine, at-least: 2.7, <<: *exact }
  equal-order-order: { runs: equal-order, measure: speed, order: 1/refine, at-least: 1.7, <<: *exact }
  grad-div-removes-it:
    evidence: ours
    ranking: [grad-div/penalty=10000, grad-div/penalty=1000, taylor-hood/refine=1]
    measure: speed
    by: 2
    claim: A penalty on the divergence reduces the spurious flow.
    source: Our own statement
