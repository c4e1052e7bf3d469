version: 1
# The paper's lid moves the other way; its values are mirrored here. 1% is what we ask of a solver of second order.
checks:
  u-min-100: { measure: u-min, value: -0.2140424, <<: &slow { evidence: reference, run: default/re=100, within: { rel: 0.01 }, source: Botella & Peyret 1998 } }
  v-max-100: { measure: v-max, value: 0.1795728, <<: *slow }
  v-min-100: { measure: v-min, value: -0.2538030, <<: *slow }
  u-min: { measure: u-min, value: -0.3885698, <<: &fast { <<: *slow, run: default/re=1000 } }
  v-max: { measure: v-max, value: 0.3769447, <<: *fast }
  v-min: { measure: v-min, value: -0.5270771, <<: *fast }
  psi-centre: { measure: psi-centre, value: -0.1189366, <<: *fast }
  omega-centre: { measure: omega-centre, value: -2.067753, <<: *fast }
