version: 1
checks:
  core: { evidence: exact, measure: centre, value: 0.5, within: { rel: 0.02 }, source: "The limit of no diffusion, x", why: "Half a cell's change, which data in cells may have." }
  deficit:
    evidence: exact
    measure: deficit
    value: 0.531923
    within: { rel: 0.02 }
    source: The similarity solution, 8 x^(3/2) / (3 sqrt(pi)) at x = 0.5
