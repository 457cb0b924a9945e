authors: Bonella et al. 2009
subject: The spin-boson model by two ways to solve the quantum-classical Liouville equation
citation: >-
  S. Bonella, D. F. Coker, D. Mac Kernan, R. Kapral and G. Ciccotti, "Trajectory based simulations of quantum-classical
  systems", in Energy Transfer Dynamics in Biomaterial Systems, Springer Series in Chemical Physics 93 (2009)

shared:
  - &note >-
    The chapter does not say how its 20 modes are placed, so its bath may not be ours.
  - &setC
    model: { name: spin-boson, bias: 0.4, tunneling: 0.4, bath: { kondo: 0.13 } }
    initial: { nuclei: { kind: wigner, beta: 25 } }
    time: { end: 10, points: 21, step: 0.05 }
    trajectories: 200000
  - &methods
    exact: { method: exact, time.step: null, trajectories: null }
    ILDM: { method: { name: ildm, segment: 0.5 } }
    TBSH: { method: tbsh }
  - &difference 2 * population.diabatic.0 - 1
  - &populations
    x: &time { unit: "1" }
    y: { label: ⟨σz⟩, range: [-1.05, 1.05] }
    curves:
      - { run: exact, formula: *difference }
      - { run: ILDM, formula: *difference }
      - { run: TBSH, formula: *difference }

figures:
  # The chapter gives no sizes for Fig. 1. Those of Fig. 2 stand in.
  - id: 1-upper
    caption: set A, at low temperature and weak friction
    note: *note
    job:
      <<: *setC
      model: { name: spin-boson, bias: 0, tunneling: 0.4, bath: { kondo: 0.09 } }
      initial: { nuclei: { kind: wigner, beta: 12.5 } }
    full: &twoMillion { trajectories: 2000000 }
    runs: *methods
    panels: [*populations]

  - id: 1-lower
    caption: set B, at higher temperature and strong friction
    note: *note
    job:
      <<: *setC
      model: { name: spin-boson, bias: 0, tunneling: 0.333, bath: { kondo: 0.5 } }
      initial: { nuclei: { kind: wigner, beta: 3 } }
    full: *twoMillion
    runs: *methods
    panels:
      - <<: *populations
        curves:
          - { run: exact, formula: *difference }
          - { run: ILDM, formula: *difference }
          # Later its noise would hide the others.
          - { run: TBSH, formula: *difference, rows: [0, 8], label: TBSH to time 4 }

  - id: 2
    caption: set C, with a bias, and the size of the ensemble
    note: *note
    job: *setC
    full: *twoMillion
    runs:
      <<: *methods
      small ensemble: { method: &filtered { name: tbsh, filter: 500 }, trajectories: 20000 }
      large ensemble: { method: *filtered, trajectories: 1000000 }
    panels:
      - { <<: *populations, title: without a filter }
      - <<: *populations
        title: TBSH with a filter of 500
        curves:
          - { run: exact, formula: *difference }
          - { run: large ensemble, formula: *difference, colour: 1 }
          - { run: small ensemble, formula: *difference, colour: 2 }

  - id: 3
    caption: the coherence of set C
    note: *note
    job: *setC
    full: { trajectories: 1000000 }
    runs: *methods
    panels:
      - x: *time
        y: { label: Re ρ₁₂, range: [-0.6, 0.6] }
        curves:
          - { run: exact, series: coherence.0.1.re }
          - { run: ILDM, series: coherence.0.1.re }
          - { run: TBSH, series: coherence.0.1.re }
      - x: *time
        y: { label: Im ρ₁₂, range: [-0.6, 0.6] }
        curves:
          - { run: exact, series: coherence.0.1.im }
          - { run: ILDM, series: coherence.0.1.im }
          - { run: TBSH, series: coherence.0.1.im }
