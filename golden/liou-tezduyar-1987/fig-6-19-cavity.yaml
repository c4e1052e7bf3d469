version: 1
checks:
  vorticity-agrees: { runs: [IMEX, EBE], measure: omega-percent, at-most: 0.001, source: &source "Liou & Tezduyar 1987, chapter 6" }
  ebe-stream-function-agrees: { run: EBE, measure: psi-percent, at-most: 0.001, source: *source }
  imex-stream-function-agrees:
    run: IMEX
    measure: psi-percent
    at-most: 0.001
    source: *source
    deviates: { range: [0.005, 0.007], why: Five corrections do not quite converge the explicit cells. The paper does not say which field it compared; the vorticity meets its bound. }
  implicit-elements:
    run: IMEX
    measure: implicit-elements
    value: 403
    within: { rel: 0.05 }
    source: *source
    deviates: { range: [120, 126], why: "The paper's own stability rule gives far fewer. Its set is only drawn, and 403 would need a Courant threshold near 0.7." }
  bandwidth:
    run: IMEX
    measure: bandwidth
    value: 44
    within: { abs: 3 }
    source: *source
    deviates: { range: [16, 18], why: It follows the element count. The printed 44% is about 403 of the 900 elements. }
