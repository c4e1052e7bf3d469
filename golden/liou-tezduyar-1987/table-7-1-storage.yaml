version: 1
# Each is 100 less a bandwidth that is checked with its figure, so none is counted as a result again.
checks:
  uniform-puff: { evidence: set-up, run: uniform-puff, value: 75, <<: &cell { measure: saving, quantity: "storage saved, in % of the implicit scheme's", within: { abs: 3 }, source: "Liou & Tezduyar 1987, Table 7.1" } }
  graded-puff: { evidence: set-up, run: graded-puff, value: 21, <<: *cell }
  rotating-puff: { evidence: set-up, run: rotating-puff, value: 74, <<: *cell }
  cylinder: { evidence: set-up, run: cylinder, value: 53, <<: *cell, deviates: { whose: ours, range: [89.5, 90.5], why: "It depends on the mesh and its numbering, and both are ours." } }
  cavity: { evidence: set-up, run: cavity, value: 56, <<: *cell }
