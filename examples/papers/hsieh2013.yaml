authors: Hsieh and Kapral 2013
subject: Correlation functions of two states on a damped double well
citation: >-
  C.-Y. Hsieh and R. Kapral, "Correlation functions in open quantum-classical systems", Entropy 16, 200 (2014),
  published in December 2013

shared:
  - &second { name: quartic-oscillator, quartic: 0.8, barrierFrequency: 0.6, coupling: 0.3, tunneling: 0.1 }
  - &surfaces { task: surfaces, model: quartic-oscillator, positions: { from: -2, to: 2, points: 81 } }
  - &profiles
    x: &position { label: R₀, unit: "1" }
    y: { label: energy, unit: "1" }
    curves:
      - { series: diabatic.1.1, label: L, colour: 2 }
      - { series: diabatic.0.0, label: R, colour: 1 }
      - { series: energy.0, label: lower adiabatic, colour: black, line: dotted }
      - { series: energy.1, label: upper adiabatic, colour: black, line: dashed }
  - &correlation
    task: correlation
    model: quartic-oscillator
    method: fbts
    time: { end: 20, step: 0.05, points: 41 }
    trajectories: 20000
  # The paper gives no sizes.
  - &large { trajectories: 1000000 }
  - &methods
    FBTS: {}
    TBSH: { method: tbsh, time: { end: 8, step: 0.05, points: 33 } }
    filtered TBSH: { method: { name: tbsh, filter: 3 } }
  # The paper's curves start at 1.
  - &twice 2 * correlation.re
  - &axes { x: { unit: "1" }, y: { label: 2 C_LL, unit: "1", range: [0, 1.05] } }

figures:
  - id: 1a
    caption: the potentials of the first set
    job: *surfaces
    panels: [*profiles]

  - id: 1b
    caption: the correlation function of the first set
    note: The filter is 3. There is no exact answer for a double well in a bath.
    job: *correlation
    full: *large
    runs: *methods
    panels:
      - <<: *axes
        curves:
          - { run: FBTS, formula: *twice }
          - { run: filtered TBSH, formula: *twice }
      - <<: *axes
        x: { unit: "1", range: [0, 8] }
        curves:
          - { run: FBTS, formula: *twice }
          - { run: TBSH, formula: *twice, colour: 2 }

  - id: 2a
    caption: the potentials of the second set, and the thermal weight
    job: { <<: *surfaces, model: *second }
    panels:
      - *profiles
      - x: *position
        y: { label: W(R₀), unit: "1" }
        curves: [{ formula: exp(-0.2 * energy.0) + exp(-0.2 * energy.1) }]

  - id: 2b
    caption: the correlation function of the second set
    note: The filter is 3. There is no exact answer for a double well in a bath.
    job: { <<: *correlation, model: *second, time: { end: 3, step: 0.05, points: 13 } }
    full: *large
    runs:
      long FBTS: { time: { end: 40, step: 0.05, points: 41 } }
      FBTS: {}
      TBSH: { method: tbsh }
      filtered TBSH: { method: { name: tbsh, filter: 3 } }
    panels:
      - <<: *axes
        curves: [{ run: long FBTS, formula: *twice, label: FBTS }]
      - <<: *axes
        title: short times
        curves:
          - { run: FBTS, formula: *twice }
          - { run: filtered TBSH, formula: *twice }
          - { run: TBSH, formula: *twice }
