authors: Horenko et al. 2002
subject: Gaussian phase-space packets at a single and a dual crossing
citation: >-
  I. Horenko, C. Salzmann, B. Schmidt and C. Schütte, "Quantum-classical Liouville approach to molecular dynamics:
  surface hopping Gaussian phase-space packets", J. Chem. Phys. 117, 11075 (2002)

shared:
  - &single
    model: single-crossing
    method: fssh
    time: { end: 60, points: 61, step: 0.5 }
    diagonalEnergy: true
    trajectories: 100
    sampling: random
  - &exact { method: exact }
  - &hopping { method: { name: gaussian-packets, scheme: hopping, packets: 100 } }
  - &dual { model: dual-crossing, method: fssh, time: { end: 536.656, points: 49 }, trajectories: 500 }
  - &onDual
    exact: *exact
    trajectories: {}
    refitted packets: { method: gaussian-packets }
  - &lower
    y: { label: population of the lower state }
    curves:
      - { run: exact, series: population.adiabatic.0 }
      - { run: trajectories, series: population.adiabatic.0, line: dashed }
      - { run: refitted packets, series: population.adiabatic.0, line: points }

figures:
  - id: 2
    caption: the surfaces of the single crossing
    job: { task: surfaces, model: single-crossing, positions: { from: 0.3, to: 1.8, points: 101 } }
    panels:
      - y: { label: energy }
        curves:
          - { series: energy.0, label: lower, colour: 0 }
          - { series: energy.1, label: upper, colour: 1 }
          - { formula: (energy.0 + energy.1) / 2, label: mean, colour: black, line: dotted }
          - { formula: coupling.0.1 / 4, label: coupling / 4, colour: 2, line: dashed }

  - id: 3
    caption: the upper state's population at the single crossing
    note: The packets' curve is the mean of 8 runs of 100, each of which scatters 2.8 times as far as the band.
    job: *single
    runs:
      exact: *exact
      100 trajectories: {}
      100 hopping packets: *hopping
    panels:
      - y: { label: population of the upper state }
        curves:
          - { run: exact, series: population.adiabatic.1 }
          - { run: 100 trajectories, series: population.adiabatic.1, line: dashed }
          - { run: 100 hopping packets, series: population.adiabatic.1 }

  - id: 4
    caption: the energy H, and H′ without the kinetic coupling
    note: The trajectories hop without a change of momentum.
    job: *single
    runs:
      exact: *exact
      trajectories: { method: { name: fssh, rescale: none }, trajectories: 20000, sampling: null }
      hopping packets: *hopping
      refitted packets: { method: gaussian-packets }
    panels:
      - y: { label: energy }
        curves:
          - { run: exact, series: energy, label: exact H }
          - { run: exact, series: energy.diagonal, label: exact H′, line: dashed }
          - { run: trajectories, series: energy.diagonal, label: trajectories H′, colour: 0, line: dashed }
          - { run: hopping packets, series: energy, label: hopping packets H, colour: 1 }
          - { run: refitted packets, series: energy.diagonal, label: refitted packets H′, colour: 2, line: points }

  - id: 5
    caption: the surfaces of the dual crossing
    job: { task: surfaces, model: dual-crossing, positions: { from: -2, to: 2, points: 161 } }
    panels:
      - y: { label: energy }
        curves:
          - { series: energy.0, label: lower, colour: 0 }
          - { series: energy.1, label: upper, colour: 1 }
          - { formula: (energy.0 + energy.1) / 2, label: mean, colour: black, line: dotted }
          - { formula: coupling.0.1 / 6, label: coupling / 6, colour: 2, line: dashed }

  - id: 6
    caption: the lower state's population at the dual crossing
    note: &refit Our hopping packets diverge on this model, so these are refitted at every step.
    job: *dual
    runs: *onDual
    panels: [*lower]

  - id: 7
    caption: its final value against the initial momentum
    note: *refit
    job: { <<: *dual, initial: { nuclei: { momentum: $(momentum) } } }
    along: { name: momentum, unit: a.u., values: { from: 20, to: 60, points: 9 } }
    runs:
      <<: *onDual
      refitted packets:
        method: gaussian-packets
        along: { name: momentum, unit: a.u., values: { from: 20, to: 60, points: 5 } }
    panels: [*lower]
