version: 1
# 1% is what we ask of a solver of second order. A Nusselt number is a ratio, so the last three checks hold the fields' sizes.
checks:
  wall-temperature: { run: wall-temperature, measure: nusselt, value: 3.6567935, evidence: reference, source: Shah & London 1978, <<: &near { evidence: exact, within: { rel: 0.01 } } }
  wall-flux: { run: wall-flux, measure: nusselt, value: 4.363636, source: The closed form 48/11, <<: *near }
  flow-rate: { runs: all, measure: flow-rate, value: pi / 4, source: The inflow, <<: *near }
  wall-is-held: { run: wall-temperature, measure: wall, value: 1, source: The wall's temperature, <<: *near }
  heat-is-kept: { run: wall-flux, measure: carried, value: 0.16 * pi, source: The heat that enters through 160 diameters of wall, <<: *near }
