authors: Fang and Hammes-Schiffer 1999
subject: The internal consistency of surface hopping in pyrazine
citation: >-
  J.-Y. Fang and S. Hammes-Schiffer, "Improvement of the internal consistency in trajectory surface hopping",
  J. Phys. Chem. A 103, 9399 (1999)

shared:
  - &hopping
    model: pyrazine
    method: { name: fssh, frustrated: keep }
    # The paper's start: the exact adiabatic populations, with the same real amplitudes on every trajectory.
    initial: { basis: adiabatic, amplitudes: [0.1987, 0.9801], nuclei: { kind: action-angle } }
    time: { end: 300 fs, points: 121, step: 0.05 fs }
    trajectories: 2000
  - &published { trajectories: 5000, time.step: 0.012 fs }
  - &gated { method.modifiedVelocity: gated }
  - &d { <<: *gated, amplitudeHistogram: { times: [67.7 fs], bins: 10 } }
  - &reset { method.decoherence: { name: reset, threshold: 0.1 } }
  - &upper { label: upper adiabatic population, range: [0, 1] }
  - &exact { run: exact, series: population.adiabatic.1 }
  - &fraction { series: population.adiabatic.1, label: fraction of trajectories }
  - &amplitude { series: amplitude.adiabatic.1, label: mean squared amplitude, line: dashed }
  - &size { table: trajectory.0, series: coupling.0.1 }

figures:
  - id: 2
    caption: the upper state's population by six variants of surface hopping
    job: *hopping
    full: *published
    runs:
      exact: { method: { name: exact, tolerance: 0.005 }, initial: null, time.step: null }
      a: { method.frustrated: reverse }
      b: {}
      c: { method.modifiedVelocity: geometric }
      d: *d
      e: *reset
      f: { <<: [*gated, *reset] }
    panels:
      - { title: (a) reverse, y: *upper, curves: [*exact, { <<: *fraction, run: a }, { <<: *amplitude, run: a }] }
      - { title: (b) keep, y: *upper, curves: [*exact, { <<: *fraction, run: b }, { <<: *amplitude, run: b }] }
      - { title: (c) geometric, y: *upper, curves: [*exact, { <<: *fraction, run: c }, { <<: *amplitude, run: c }] }
      - { title: (d) gated, y: *upper, curves: [*exact, { <<: *fraction, run: d }, { <<: *amplitude, run: d }] }
      - {
          title: (e) keep with reset,
          y: *upper,
          curves: [*exact, { <<: *fraction, run: e }, { <<: *amplitude, run: e }],
        }
      - {
          title: (f) gated with reset,
          y: *upper,
          curves: [*exact, { <<: *fraction, run: f }, { <<: *amplitude, run: f }],
        }

  - id: 3
    caption: the number of forbidden hops so far in variant b
    job: *hopping
    full: *published
    panels:
      - y: { label: forbidden hops in 5000 trajectories }
        curves:
          - { formula: 5000 * frustratedHops, label: ours }
          - { values: { x: [5, 300], y: [0, 29500] }, label: the paper's 0.02 per fs, colour: black, line: dotted }

  - id: 4
    caption: the spread of the amplitudes of variant d at 67.7 fs
    job: *hopping
    full: *published
    runs: { d: *d }
    panels:
      - x: { label: squared amplitude of the upper state, range: [0, 1] }
        y: { label: share of the trajectories, range: [0, 0.35] }
        curves:
          - { table: amplitudes.0, series: fraction.adiabatic.1, label: ours }
          - { values: { x: [0.05], y: [0.3] }, label: the paper's first bin, colour: black, line: points }

  - id: 5
    caption: the size of the coupling along three trajectories of variant d
    note: The coordinates are dimensionless. These are our first trajectories, and not the paper's.
    job:
      <<: *hopping
      method: { name: fssh, modifiedVelocity: gated }
      initial: { basis: adiabatic, state: 1, nuclei: { kind: action-angle } }
      time: { end: 100 fs, points: 501, step: 0.05 fs }
      trajectories: 2
      saveTrajectories: [0, 1]
    runs:
      lower: { initial.state: 0, seed: 2 }
      upper: {}
    panels:
      - y: { label: "|derivative coupling|", unit: "1", log: true }
        curves:
          - { <<: *size, run: lower, label: from the lower state }
          - { <<: *size, run: upper, label: from the upper state, line: dashed }
          - { <<: *size, run: upper, table: trajectory.1, label: from the upper state again, line: dashed }
          - { values: { x: [0, 100], y: [0.1, 0.1] }, label: threshold of the reset, colour: black, line: dotted }
