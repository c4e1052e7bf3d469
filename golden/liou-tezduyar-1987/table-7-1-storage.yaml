version: 1
checks:
  uniform-puff: { run: uniform-puff, value: 75, <<: &cell { measure: saving, within: { abs: 3 }, source: "Liou & Tezduyar 1987, Table 7.1" } }
  graded-puff: { run: graded-puff, value: 21, <<: *cell }
  rotating-puff: { run: rotating-puff, value: 74, <<: *cell }
  cylinder: { run: cylinder, value: 53, <<: *cell, deviates: { range: [89.5, 90.5], why: "It depends on the node numbering, which is not given." } }
  cavity: { run: cavity, value: 56, <<: *cell, deviates: { range: [82, 84], why: "The paper's stability rule makes about 120 elements implicit, not its 403." } }
