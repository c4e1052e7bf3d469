version: 1
# 1% is what we ask of a solver of second order.
checks:
  nusselt-1e4: { run: &ra4 default/ra=10000, measure: nusselt, value: 2.24475, <<: &refined { evidence: reference, within: { rel: 0.01 }, source: "Hortmann, Perić & Scheuerer 1990, Table IV" } }
  nusselt-1e5: { run: &ra5 default/ra=100000, measure: nusselt, value: 4.52164, <<: *refined }
  nusselt-1e6: { run: &ra6 default/ra=1000000, measure: nusselt, value: 8.82513, <<: *refined }
  u-max-1e4: { run: *ra4, measure: u-max, value: 16.1802, <<: *refined }
  u-max-1e5: { run: *ra5, measure: u-max, value: 34.7399, <<: *refined }
  u-max-1e6: { run: *ra6, measure: u-max, value: 64.8367, <<: *refined }
  v-max-1e4: { run: *ra4, measure: v-max, value: 19.6295, <<: *refined }
  v-max-1e5: { run: *ra5, measure: v-max, value: 68.6396, <<: *refined }
  v-max-1e6: { run: *ra6, measure: v-max, value: 220.461, <<: *refined }
