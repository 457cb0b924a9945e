authors: Stolyarov et al. 2020
subject: Surface hopping with a virtual wavepacket, on Tully's three models
citation: >-
  E. V. Stolyarov, A. J. White and D. Mozyrsky, "Mixed quantum-classical approach to model non-adiabatic electron-nuclear
  dynamics: detailed balance and improved surface hopping method", J. Chem. Phys. (2020), arXiv:2006.03149

shared:
  # The packet is that of Eq. 65, and the ensemble has the published size.
  - &packet
    task: scattering
    momenta: [$(k)]
    boundary: 15
    initial: { nuclei: { kind: wavepacket, position: -15, width: $(20 / (sqrt(2) * k)) } }
    time: { step: 4 }
    trajectories: 2500
  - &methods
    exact: { method: exact, time: null }
    FSSH: { method: fssh }
    virtual packet: {}
  - &fssh { run: FSSH, line: points, colour: 1 }
  - &virtual { run: virtual packet, line: points, colour: 0 }
  - &transmitted
    title: transmission, lower state
    y: &probability { label: probability }
    curves:
      - &exact { run: exact, series: transmission.0 }
      - { <<: *fssh, series: transmission.0 }
      - { <<: *virtual, series: transmission.0 }
  - &energy { label: energy }
  - &lower { series: energy.0, label: lower, colour: 0 }
  - &upper { series: energy.1, label: upper, colour: 1 }
  - &coupling { line: dashed, colour: black }

figures:
  - id: "2"
    caption: the single avoided crossing
    job: { <<: *packet, model: tully-1, method: { name: virtual-wavepacket, masseyThreshold: 0.0001 } }
    along: { name: k, unit: a.u., values: { from: 6, to: 30, points: 13 } }
    runs: *methods
    panels: [*transmitted]

  - id: "3"
    caption: the double avoided crossing
    note: The paper's threshold is 0.01, and its phase is Eq. 42. Our defaults are 0.001 and Eq. 49, integrated.
    job: { <<: *packet, model: tully-2, method: { name: virtual-wavepacket, masseyThreshold: 0.001 } }
    along: { name: k, unit: a.u., values: { from: 10, to: 44, points: 18 } }
    runs:
      <<: *methods
      threshold 0.01: { method.masseyThreshold: 0.01 }
      and Eq. 42: { method.masseyThreshold: 0.01, method.phase: printed }
    panels:
      - { <<: *transmitted, title: with our defaults, y: &transmission { label: transmission on the lower state } }
      - title: with the paper's choices
        y: *transmission
        curves:
          - *exact
          - { run: threshold 0.01, series: transmission.0, line: points, colour: 2 }
          - { run: and Eq. 42, series: transmission.0, line: points, colour: 3 }

  - id: "4"
    caption: extended coupling with reflection
    job: { <<: *packet, model: tully-3, method: { name: virtual-wavepacket, masseyThreshold: 0.001 } }
    along: { name: k, unit: a.u., values: { from: 8, to: 34, points: 14 } }
    runs: *methods
    panels:
      - *transmitted
      - title: transmission, upper state
        y: *probability
        curves:
          - { run: exact, series: transmission.1 }
          - { <<: *fssh, series: transmission.1 }
          - { <<: *virtual, series: transmission.1 }
      - title: reflection, lower state
        y: *probability
        curves:
          - { run: exact, series: reflection.0 }
          - { <<: *fssh, series: reflection.0 }
          - { <<: *virtual, series: reflection.0 }
      - title: reflection, upper state
        y: *probability
        curves:
          - { run: exact, series: reflection.1 }
          - { <<: *fssh, series: reflection.1 }
          - { <<: *virtual, series: reflection.1 }

  - id: "5"
    caption: the surfaces and couplings of the three models
    job: { task: surfaces, model: tully-1, positions: { from: -10, to: 10, points: 161 } }
    runs:
      single: {}
      double: { model: tully-2 }
      extended: { model: tully-3 }
    panels:
      - title: (a) single avoided crossing
        y: *energy
        curves:
          - { <<: *lower, run: single }
          - { <<: *upper, run: single }
          - { <<: *coupling, run: single, formula: coupling.0.1 / 50, label: coupling / 50 }
      - title: (b) double avoided crossing
        y: *energy
        curves:
          - { <<: *lower, run: double }
          - { <<: *upper, run: double }
          - { <<: *coupling, run: double, formula: coupling.0.1 / 12, label: coupling / 12 }
      - title: (c) extended coupling
        y: *energy
        curves:
          - { <<: *lower, run: extended }
          - { <<: *upper, run: extended }
          - { <<: *coupling, run: extended, series: coupling.0.1, label: coupling }
