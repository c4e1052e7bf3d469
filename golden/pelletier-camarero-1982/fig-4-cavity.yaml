version: 1
checks:
  works-to-5000: { runs: steady, measure: residual, at-most: 1e-7, claim: The scheme finds a steady solution at every Reynolds number up to 5000., source: &source "Pelletier & Camarero 1982, section 8" }
  histories-reach-it: { runs: marched, measure: from-steady, at-most: 1e-3, claim: Each history ends on that solution., source: *source }
  agrees-with-others-at-100:
    runs: [steady/re=100, green/re=100]
    value: -0.103423
    <<: &ghia
      measure: psi-min
      within: { rel: 0.05 }
      claim: Up to Re 400 the results compare very well with those of others.
      source: Ghia, Ghia & Shin 1982, Table V; Pelletier & Camarero 1982, section 8
      why: The unstated diagonal and mesh count move it by about this much.
  agrees-with-others-at-400-by-green: { run: green/re=400, value: -0.113909, <<: *ghia }
  agrees-with-others-at-400:
    run: steady/re=400
    value: -0.113909
    <<: *ghia
    deviates: { range: [-0.104, -0.102], why: "With Thom's formula the vortex is 10% weak on this mesh. With Green's the claim holds, and the report does not say which it used." }
  circular-core: { run: steady/re=5000, measure: roundness, at-least: 0.85, claim: At high Reynolds number the core is nearly a circle., source: *source, why: Read as axes within 15% of each other. }
  rounder-than-at-rest: { ranking: [steady/re=0, steady/re=5000], measure: roundness, by: 1.2, claim: That is an effect of the Reynolds number., source: *source }
  zero-vorticity-core:
    run: steady/re=5000
    measure: core-vorticity
    value: 0
    within: { abs: 0.2 }
    claim: The core is irrotational, a zone of zero vorticity.
    source: *source
    why: A fifth of the lid's speed over the cavity's width.
    deviates: { range: [-1.7, -1.6], why: "Closed streamlines cannot be irrotational. The core turns as a rigid body, with a uniform vorticity." }
  uniform-vorticity-core: &uniform
    run: steady/re=1000
    measure: core-spread
    at-most: 0.25
    claim: What the report probably means is a core without vorticity contours.
    source: *source
    why: Read as a standard deviation under a quarter of the mean. It is 0.62 at Re 0.
  uniform-vorticity-core-at-5000:
    <<: *uniform
    run: steady/re=5000
    deviates: { range: [0.25, 0.26], why: "It just misses our reading: on 14 cells the vorticity at this Reynolds number is rough from node to node." }
