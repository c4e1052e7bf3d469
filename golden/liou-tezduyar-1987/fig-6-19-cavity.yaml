version: 1
checks:
  vorticity-agrees: { evidence: printed, runs: [IMEX, EBE], measure: omega-percent, quantity: "largest difference of ω from the implicit solution, in %", at-most: 0.001, source: &source "Liou & Tezduyar 1987, chapter 6" }
  ebe-stream-function-agrees: { evidence: printed, run: EBE, measure: psi-percent, quantity: "largest difference of ψ from the implicit solution, in %", at-most: 0.001, source: *source }
  imex-stream-function-agrees:
    evidence: printed
    run: IMEX
    measure: psi-percent
    quantity: largest difference of ψ from the implicit solution, in %
    at-most: 0.001
    source: *source
    deviates: { whose: unresolved, range: [0.0018, 0.0024], why: "Five corrections do not quite converge the explicit cells, and which those are is only drawn. The paper does not say which field it compared; the vorticity meets its bound." }
  implicit-elements:
    evidence: set-up
    run: IMEX
    measure: implicit-elements
    quantity: mean number of implicit elements
    value: 403
    within: { rel: 0.05 }
    source: *source
    why: Our set was chosen to come near this count.
  bandwidth:
    evidence: printed
    run: IMEX
    measure: bandwidth
    quantity: mean bandwidth, in % of the implicit scheme's
    value: 44
    within: { abs: 3 }
    source: *source
    why: The spread over the usual definitions.
  settles-on-ghia-u:
    evidence: reference
    run: settled
    measure: u-profile
    within: &coarse { abs: 0.05 }
    source: Ghia, Ghia & Shin 1982, Table I
    why: &why 5% of the lid's speed, as we ask of other second-order methods on coarse meshes.
    table: [[0.0000, 0.00000], [0.0547, -0.08186], [0.0625, -0.09266], [0.0703, -0.10338], [0.1016, -0.14612], [0.1719, -0.24299],
            [0.2813, -0.32726], [0.4531, -0.17119], [0.5000, -0.11477], [0.6172, 0.02135], [0.7344, 0.16256], [0.8516, 0.29093],
            [0.9531, 0.55892], [0.9609, 0.61756], [0.9688, 0.68439], [0.9766, 0.75837], [1.0000, 1.00000]]
    deviates:
      whose: ours
      range: [0.064, 0.069]
      why: The miss is just under the lid. The paper does not say how to find velocities from ψ, and we average over two cells, the thickness of that layer. It agrees on 60 cells, and only just without upwinding.
  settles-on-ghia-v:
    evidence: reference
    run: settled
    measure: v-profile
    within: *coarse
    source: Ghia, Ghia & Shin 1982, Table II
    why: *why
    table: [[0.0000, 0.00000], [0.0625, 0.18360], [0.0703, 0.19713], [0.0781, 0.20920], [0.0938, 0.22965], [0.1563, 0.28124],
            [0.2266, 0.30203], [0.2344, 0.30174], [0.5000, 0.05186], [0.8047, -0.38598], [0.8594, -0.44993], [0.9063, -0.23827],
            [0.9453, -0.22847], [0.9531, -0.19254], [0.9609, -0.15663], [0.9688, -0.12146], [1.0000, 0.00000]]
    exclude: [{ at: 0.9063, why: A misprint. The printed value breaks an otherwise smooth profile. }]
