version: 1
checks:
  "Δψ_min ≤ 5% & #1 {x} ~^\\ <|> [a] *b* --c \"d\" !`": { runs: all, measure: least, at-most: -1e-300, source: s }
  "Schäfer Ångström Łódź Erdős ǘ ą ð « x̄ ﬁ ½ µ 流体 Жуковский 🌀":
    { run: aux, measure: least, value: -0.0001234567, within: { abs: 1.23e-12 }, source: "\uFFFE" }
  a_very_long_name_that_has_no_place_to_break_0123456789012345678901234567890123456789:
    { run: aux, measure: least, range: [-1.234567e+100, -1.234567e-100], source: s }
