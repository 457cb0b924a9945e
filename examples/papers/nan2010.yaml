authors: Nan et al. 2010
subject: Rates of hole transfer in two organic semiconductors
citation: >-
  G. Nan, R. Zheng, Q. Shi and Z. Shuai, "Mixed quantum-classical approaches to calculating charge transfer rate
  constants: applications to realistic systems", Acta Physico-Chimica Sinica 26, 1755 (2010)

shared:
  - &rubrene
    task: rate
    model: rubrene
    # The paper names no broadening, and discrete modes have no rate without one.
    method: { name: golden-rule, broadening: 20 cm-1 }
    temperatures: { from: 5 K, to: 300 K, points: 60 }
    integrand: { end: 50 fs, points: 201 }
  - &sexithiophene { <<: *rubrene, model: sexithiophene }
  - &methods
    golden rule: {}
    Ehrenfest: { method.name: ehrenfest }
  - &modes { table: modes, series: reorganization, line: sticks }
  - &spectrum { x: { range: [0, 3300] }, y: { label: reorganisation energy, range: [0, 190] } }
  - &rate { label: rate / (V²/λ), unit: "1" }

figures:
  - id: 1ab
    caption: the modes of rubrene
    note: The modes are those of Nan et al. 2009.
    job: *rubrene
    panels:
      - { <<: *spectrum, title: (a) neutral, curves: [{ <<: *modes, rows: [0, 43] }] }
      - { <<: *spectrum, title: (b) cation, curves: [{ <<: *modes, rows: [44, 89] }] }

  - id: 1cd
    caption: the modes of sexithiophene, from our own calculation
    note: &own >-
      The modes are our own GFN2-xTB calculation, since the paper gives no table. They sum to 1235 cm⁻¹, and the paper's to 2061.
    job: *sexithiophene
    panels:
      - { <<: *spectrum, title: (c) neutral, curves: [{ <<: *modes, rows: [0, 36] }] }
      - { <<: *spectrum, title: (d) cation, curves: [{ <<: *modes, rows: [37, 73] }] }

  # The paper's unit is V²/λ, and 1 cm⁻¹ is 1.8836516e11 radians a second.
  - id: 2a
    caption: the rate in rubrene against temperature
    note: The golden rule is exact at weak coupling. The broadening is 20 cm⁻¹.
    job: *rubrene
    runs: *methods
    panels:
      - y: { <<: *rate, range: [0, 4] }
        curves:
          - { run: golden rule, formula: &inRubrene rate / (1.8836516e11 * 12.1^2 / 1215.3), colour: black }
          - { run: Ehrenfest, formula: *inRubrene, line: dashed }

  - id: 2b
    caption: the rate in sexithiophene, with modes of our own calculation
    note: *own
    job: *sexithiophene
    runs:
      <<: *methods
      broad golden rule: { method.broadening: 100 cm-1 }
      broad Ehrenfest: { method.name: ehrenfest, method.broadening: 100 cm-1 }
    panels:
      - title: broadening 20 cm⁻¹
        y: &both { <<: *rate, range: [0, 31] }
        curves:
          - { run: golden rule, formula: &inSexithiophene rate / (1.8836516e11 * 5.8^2 / 1234.9), colour: black }
          - { run: Ehrenfest, formula: *inSexithiophene, line: dashed }
      - title: broadening 100 cm⁻¹
        y: *both
        curves:
          - { run: broad golden rule, formula: *inSexithiophene, label: golden rule, colour: black }
          - { run: broad Ehrenfest, formula: *inSexithiophene, label: Ehrenfest, line: dashed }

  - id: 3
    caption: the integrands of rubrene's rates at 300 K
    job: *rubrene
    runs: *methods
    panels:
      - title: all modes
        curves:
          - { run: golden rule, table: integrand, series: integrand, colour: black }
          - { run: Ehrenfest, table: integrand, series: integrand, line: dashed }
      - title: (a) modes below 500 cm⁻¹
        curves:
          - { run: golden rule, table: integrand, series: integrand.low, colour: black }
          - { run: Ehrenfest, table: integrand, series: integrand.low, line: dashed }
      - title: (b) modes above 500 cm⁻¹
        curves:
          - { run: golden rule, table: integrand, series: integrand.high, colour: black }
          - { run: Ehrenfest, table: integrand, series: integrand.high, line: dashed }
