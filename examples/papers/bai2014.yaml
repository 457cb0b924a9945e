authors: Bai et al. 2014
subject: Mean-field trajectories that branch, on five scattering models
citation: >-
  S. Bai, W. Xie and Q. Shi, "A new trajectory branching approximation to propagate the mixed quantum-classical
  Liouville equation", J. Phys. Chem. A (2014), doi:10.1021/jp503522g

shared:
  # One trajectory for each momentum, of at most 500,000 steps.
  - &single
    task: scattering
    method: { name: branching, threshold: 4 }
    boundary: 25
    initial: { nuclei: { kind: point, position: -20 } }
    time: { step: 0.3, end: 150000 }
    trajectories: 1
  - &packet { kind: wavepacket, position: -20, width: 1 }
  - &exact { method: exact, time: null }
  - &methods
    branching: {}
    Ehrenfest: { method: ehrenfest }
  - &surfaces { task: surfaces, positions: { from: -10, to: 10, points: 161 } }
  - &energy { label: energy }
  - &lower { series: energy.0, label: lower, colour: 0 }
  - &upper { series: energy.1, label: upper, colour: 1 }
  - &coupling { line: dashed, colour: black }
  - &branching { run: branching, line: dashed, colour: 0 }
  - &ehrenfest { run: Ehrenfest, line: dotted, colour: 1 }
  - &transmitted
    title: transmission, lower state
    y: &probability { label: probability }
    curves:
      - { run: exact, series: transmission.0 }
      - { <<: *branching, series: transmission.0 }
      - { <<: *ehrenfest, series: transmission.0 }
  - &transmittedAbove
    title: transmission, upper state
    y: *probability
    curves:
      - { run: exact, series: transmission.1 }
      - { <<: *branching, series: transmission.1 }
      - { <<: *ehrenfest, series: transmission.1 }
  - &reflected
    title: reflection, lower state
    y: *probability
    curves:
      - { run: exact, series: reflection.0 }
      - { <<: *branching, series: reflection.0 }
      - { <<: *ehrenfest, series: reflection.0 }
  - &reflectedAbove
    title: reflection, upper state
    y: *probability
    curves:
      - { run: exact, series: reflection.1 }
      - { <<: *branching, series: reflection.1 }
      - { <<: *ehrenfest, series: reflection.1 }
  - &branches
    title: final branches
    curves: [{ run: branching, series: branches, line: points, colour: 0 }]
  - &doubleArch
    <<: *single
    model: double-arch
    method: { name: branching, threshold: 2 }
    momenta: { from: 10, to: 40, points: 121 }
  - &unnamed The paper names no packet for the exact curve. Ours has the width 2, as in Fig. 2.

figures:
  - id: "1"
    caption: the surfaces and couplings of Tully's three models
    job: { <<: *surfaces, model: tully-1 }
    runs:
      extended: { model: tully-3 }
      simple: {}
      dual: { model: tully-2 }
    panels:
      - title: (a) extended coupling
        y: *energy
        curves:
          - { <<: *lower, run: extended }
          - { <<: *upper, run: extended }
          - { <<: *coupling, run: extended, series: coupling.0.1, label: coupling }
      - title: (b) simple avoided crossing
        y: *energy
        curves:
          - { <<: *lower, run: simple }
          - { <<: *upper, run: simple }
          - { <<: *coupling, run: simple, formula: coupling.0.1 / 50, label: coupling / 50 }
      - title: (c) dual avoided crossing
        y: *energy
        curves:
          - { <<: *lower, run: dual }
          - { <<: *upper, run: dual }
          - { <<: *coupling, run: dual, formula: coupling.0.1 / 12, label: coupling / 12 }

  - id: "2"
    caption: extended coupling with reflection
    note: The exact curve is for a packet of width 2.
    job: { <<: *single, model: tully-3, momenta: { from: 6, to: 34, points: 29 } }
    runs: &besideExact
      <<: *methods
      exact: { <<: *exact, initial.nuclei: { <<: *packet, width: 2 } }
    panels: [*transmitted, *reflected, *reflectedAbove, *branches]

  - id: "3"
    caption: the simple avoided crossing
    note: *unnamed
    job: { <<: *single, model: tully-1, momenta: { from: 3, to: 30, points: 55 } }
    runs: *besideExact
    panels: &crossing [*transmitted, *transmittedAbove, *reflected, *branches]

  - id: "4"
    caption: the dual avoided crossing
    note: *unnamed
    job:
      <<: *single
      model: tully-2
      method: { name: branching, threshold: 1 }
      momenta: { from: 10, to: 50, points: 41 }
    runs: *besideExact
    panels: *crossing

  - id: "5"
    caption: the surfaces and couplings of the dumbbell and the double arch
    job: { <<: *surfaces, model: dumbbell, positions: { from: -20, to: 20, points: 161 } }
    runs:
      dumbbell: {}
      arch: { model: double-arch }
    panels:
      - title: (a) dumbbell
        y: *energy
        curves:
          - { <<: *lower, run: dumbbell }
          - { <<: *upper, run: dumbbell }
          - { <<: *coupling, run: dumbbell, series: coupling.0.1, label: coupling }
      - title: (b) double arch
        y: *energy
        curves:
          - { <<: *lower, run: arch }
          - { <<: *upper, run: arch }
          - { <<: *coupling, run: arch, series: coupling.0.1, label: coupling }

  - id: "6"
    caption: the dumbbell
    note: The exact curve is for a packet of width 1.
    job: { <<: *single, model: dumbbell, momenta: { from: 24, to: 46, points: 23 } }
    runs: &besidePacket
      <<: *methods
      exact: { <<: *exact, initial.nuclei: *packet }
    panels: [*transmitted, *transmittedAbove, *reflected, *branches]

  - id: "7"
    caption: transmission through the double arch
    note: The exact and the sampled curve are for a packet of width 1.
    job: *doubleArch
    runs:
      <<: *besidePacket
      sampled:
        initial.nuclei: *packet
        momenta: { from: 10, to: 40, points: 16 }
        time.step: 1
        trajectories: 256
        full: { time.step: 0.3, trajectories: 5000 }
    panels:
      - title: one trajectory
        y: &transmission { label: transmission on the lower state }
        curves:
          - { run: exact, series: transmission.0 }
          - { <<: *branching, series: transmission.0 }
          - { <<: *ehrenfest, series: transmission.0 }
      - title: a sampled packet
        y: *transmission
        curves:
          - { run: exact, series: transmission.0 }
          - { run: sampled, series: transmission.0, label: branching, line: points, colour: 0 }

  - id: "8"
    caption: reflection from the double arch
    note: The exact curve is for a packet of width 1.
    job: *doubleArch
    runs: *besidePacket
    panels: [*reflected, *reflectedAbove, *branches]
