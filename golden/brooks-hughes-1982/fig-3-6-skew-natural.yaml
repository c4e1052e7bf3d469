version: 1
checks:
  su2-beats-qu-22: &beats-qu
    ranking: [SU2/degrees=22.5, QU/degrees=22.5]
    measure: rms-error
    claim: Galerkin and streamline upwinding have less crosswind error than quadrature upwinding.
    source: &source Brooks & Hughes 1982, section 3.4.2
  su2-beats-qu-45: { <<: *beats-qu, ranking: [SU2/degrees=45, QU/degrees=45] }
  su2-beats-qu-67: { <<: *beats-qu, ranking: [SU2/degrees=67.5, QU/degrees=67.5] }
  galerkin-beats-qu-45: { <<: *beats-qu, ranking: [G/degrees=45, QU/degrees=45] }
  galerkin-su1-qu-22: { <<: *beats-qu, ranking: [G/degrees=22.5, SU1/degrees=22.5, QU/degrees=22.5] }
  galerkin-beats-qu-67: { <<: *beats-qu, ranking: [G/degrees=67.5, QU/degrees=67.5] }
  su1-beats-qu-67:
    <<: *beats-qu
    ranking: [SU1/degrees=67.5, QU/degrees=67.5]
    deviates:
      range: [0.76, 0.8]
      why: SU1 keeps the front sharp but oscillates beside it, and at this angle that costs more in rms than QU's smearing.
  su2-beats-su1-22: &beats-su1
    ranking: [SU2/degrees=22.5, SU1/degrees=22.5]
    measure: rms-error
    claim: Except at 45 degrees, Galerkin and SU2 do somewhat better than SU1.
    source: *source
  su2-beats-su1-67: { <<: *beats-su1, ranking: [SU2/degrees=67.5, SU1/degrees=67.5] }
  galerkin-beats-su1-67: { <<: *beats-su1, ranking: [G/degrees=67.5, SU1/degrees=67.5] }
  su1-is-exact-at-45: &exact
    run: SU1/degrees=45
    measure: worst-error
    at-most: 0.005
    claim: SU1 is nodally exact at 45 degrees.
    source: *source
    why: With a diffusivity of 1e-6 this can only mean exact to the eye, which we read as half a per cent of the step.
  su1-is-exact-without-diffusion: { <<: *exact, run: SU1-inviscid/degrees=45, at-most: 1e-12, why: Round-off. }
  all-are-exact-along-the-mesh:
    <<: *exact
    run: null
    runs: [G/degrees=0, QU/degrees=0, SU1/degrees=0, SU2/degrees=0]
    claim: Every scheme is nodally exact at 0 degrees.
