version: 1
title: Vortex shedding from a cylinder at Reynolds number 100
reproduces: [Fig. 6.1, Fig. 6.2, Fig. 6.3, Fig. 6.4, Fig. 6.5, Fig. 6.6, Fig. 6.7, Fig. 6.8, Fig. 6.9, Fig. 6.10, Fig. 6.11, Fig. 6.12, Fig. 6.13, Table 6.1]
include: _cylinder.yaml
description: >
  The paper's mesh size, time step and scheme. The figures are at the paper's times, and the run goes on to t = 200 so that the Strouhal number is timed on saturated cycles.

  The channel's width is assumed, and it matters: the table below shows widths of 7 and 11 diameters beside the 9 that we use.
  The agreement is also partly luck, since blockage raises the frequency and the coarse mesh lowers it.

assumptions:
  - what: The perturbing forces push downstream on the first three nodes above the cylinder, and upstream on the three below.
    origin: fitted
    to: [onset, periodic]
    why: Their size and duration are stated, but their places are only drawn. Weaker placements delay the shedding, and with none there is none by t = 144.
functions:
  push: 1e-4 * sign(y) * (t > 1800.5 * 0.03 and t < 1950.5 * 0.03)
  angle: atan2(y, -x) * 180/pi

problem:
  flow:
    nodal-forces:
      - { where: abs(x) < 1e-6 and abs(y) > 0.501 and abs(y) < 0.5 + 4.2 * `first-layer`, each: vertex, force: [push, 0] }

variants:
  paper:
    measures:
      nodes: { fact: nodes }
      elements: { fact: cells }
      velocity-unknowns: { fact: unknowns }
      pressure-unknowns: { fact: pressure-unknowns }
      step: { last: dt }
      steps-a-cycle: { formula: 1 / (strouhal * step) }
      change-after-36: { largest: u, time: 45, minus: { time: 36 } }
      reverse-flow: { min: u, time: 45, along: { y: 0 } }
      asymmetry: { largest: v, time: 54, along: { y: 0 } }
      onset: { first: t, from: 60, where: abs(lift) > 0.05 * `lift-swing` }
      periodic: { first: t, from: 60, where: abs(lift) > 0.475 * `lift-swing` }
      lift-after-perturbation: { largest: lift / `lift-swing`, from: 59, to: 70 }
      crest: { max: v, along: { y: 0 }, where: x > 4 and x < 9.5 and v > 0.05, between-rows: true, report: x }
      next-crest: { max: v, along: { y: 0 }, where: x > crest + 3 and x < crest + 8 and v > 0.05, between-rows: true, report: x }
      wavelength: { formula: "`next-crest` - crest" }
      inlet-pressure: { value: p, point: [-b, 0], time: 45 }
  one-pass: { scheme: { passes: 1 }, time: { end: 360 } }
  no-upwinding: { scheme: { weighting: galerkin } }
  one-pass-galerkin: { scheme: { passes: 1, weighting: galerkin } }
  unperturbed:
    functions: { push: 0 }
    time: { end: 144 }
    measures:
      <<: &untimed { strouhal: null, mean-drag: null, lift-swing: null, wake-vorticity: null }
      largest-lift: { largest: lift, drift: { abs: 1e-3, why: It grows from round-off. } }
  long-steps: { time: { end: 144 }, sweep: { time.step: [0.12, 0.15] }, measures: *untimed }
  galerkin-long-steps: { scheme: { passes: 1, weighting: galerkin }, time: { end: 144 }, sweep: { time.step: [0.04, 0.06] }, measures: *untimed }
  width-7: { parameters: { width: 7 } }
  width-11: { parameters: { width: 11 } }

measures:
  strouhal: { frequency: lift }
  mean-drag: { average: drag, cycles: 3, clock: lift }
  lift-swing: { peak-to-peak: lift, cycles: 3 }
  wake-vorticity: { rms: omega, where: x > 8 }

controls:
  no-upwinding: { runs: paper, scheme: { weighting: galerkin }, why: The upwind weight is left out. }
  re-70: { runs: paper, problem: { flow: { viscosity: 1/70 } }, why: The Reynolds number is 30% low. }
  no-perturbation: { runs: paper, functions: { push: 0 }, why: No vortex street forms. }

figures:
  - label: Fig. 6.13
    runs: paper
    times: [141, 144]
    checks: [strouhal, wavelength]
    columns: 2
    caption: The vortex street half a cycle apart.
    panels:
      - { <<: &streamlines { contours: psi - b, y-label: psi, filled: false, levels: [-4, -3, -2, -1.5, -1, -0.6, -0.3, -0.1, -0.03, 0.03, 0.1, 0.3, 0.6, 1, 1.5, 2, 3, 4] }, title: streamlines }
      - { <<: &pressure { contours: p, range: [-0.7, 0.7] }, title: pressure }
      - { <<: &vorticity { contours: omega, levels: [-4, -2, -1.4, -1, -0.6, -0.3, -0.1, 0.1, 0.3, 0.6, 1, 1.4, 2, 4] }, title: vorticity }
  - runs: [paper, one-pass, no-upwinding, one-pass-galerkin, width-7, width-11]
    table: { Strouhal number: strouhal, mean drag: mean-drag, lift peak to peak: lift-swing }
    checks: [strouhal, wrong-schemes-miss-it, galerkin-phase-suffers, galerkin-vortices-are-stronger]
    caption: What the Strouhal number depends on. The paper prints no forces.
  - { label: Fig. 6.1, runs: paper, sketch: true, title: The problem, caption: The channel and its boundary conditions. }
  - { label: Fig. 6.2, runs: paper, mesh: plain, title: The mesh, checks: [nodes, elements], caption: The mesh has the printed counts. }
  - { label: Fig. 6.3, runs: paper, mesh: plain, title: Near the cylinder, window: { x: [-1.5, 2], y: [-1.25, 1.25] }, caption: The graded layers. }
  - label: Fig. 6.4
    <<: &growing { runs: paper, times: [3, 9, 18, 36], window: { x: [-2, 8], y: [-2.5, 2.5] } }
    vectors: [u, v]
    title: velocity
    checks: &eddies [attached-eddies, steady-by-36]
    caption: The symmetric eddies grow. The times are ours.
  - label: Fig. 6.5
    <<: [*growing, &moving { contours: psi - b - y, y-label: psi - y, filled: false, levels: 20, title: moving frame }]
    checks: *eddies
    caption: Streamlines as seen by an observer who moves with the inflow.
  - label: Fig. 6.6
    runs: paper
    times: 45
    checks: *eddies
    caption: The symmetric solution at t = 45.
    panels: [{ <<: *pressure, title: pressure }, { <<: *vorticity, title: vorticity }]
  - label: Fig. 6.7
    runs: paper
    times: 45
    at: cylinder
    where: y >= -1e-9
    x: abs(angle)
    x-label: degrees from the front
    checks: []
    caption: Pressure and skin-friction coefficients on the cylinder at t = 45. The reference pressure is that at the inlet.
    panels:
      - { curves: { pressure coefficient: 2 * (p - `inlet-pressure`) } }
      - { curves: { friction coefficient: -2 * omega / 100 } }
  - label: Fig. 6.8
    runs: paper
    sketch: true
    title: The perturbation
    window: { x: [-1, 1], y: [-0.8, 0.8] }
    caption: Forces of 1e-4 act on these nodes from step 1801 to step 1950.
  - label: Fig. 6.9
    runs: paper
    from: 1
    checks: [steady-by-36, symmetric-until-perturbed, perturbation-is-not-noticed, sheds-without-the-perturbation, onset, periodic, strouhal]
    caption: The history of the flow, told by its forces; the paper's figure seems to be an annotated time line. The perturbation acts from t = 54 to 58.5.
    panels: [{ curves: { lift coefficient: lift } }, { curves: { drag coefficient: drag } }]
  - label: Fig. 6.10
    <<: &shedding { runs: paper, times: [96, 108, 120, 132], checks: [onset, periodic], window: { x: [-2, 12], y: [-3.5, 3.5] } }
    vectors: [u, v]
    title: velocity
    caption: Shedding develops.
  - { <<: [*shedding, *streamlines], label: Fig. 6.11, title: streamlines, caption: The same instants as streamlines. }
  - { <<: [*shedding, *moving], label: Fig. 6.12, caption: And as seen by an observer who moves with the inflow. }
  - label: Table 6.1
    checks: [velocity-unknowns, steps-a-cycle]
    runs: paper
    table:
      velocity unknowns: velocity-unknowns
      pressure unknowns: pressure-unknowns
      time step: step
      steps a cycle: steps-a-cycle
      seconds a step: seconds * step / 200
      seconds a cycle: seconds / (200 * strouhal)
    caption: The counts are checked. Our timings are those of the machine that made this report, and are not.
