authors: Martinez 2018
subject: Pump-probe signals of electron transfer, and proton transfer in a nanocluster
citation: >-
  F. Martinez Rios, "Testing the limits of approximate solutions of the quantum-classical Liouville equation for modelling
  quantum processes occurring in condensed phase environments", PhD thesis, University of Alberta (2018)

shared:
  - &electronic
    task: pump-probe
    model: piet
    # Chapter 3 keeps the trace in the mapped Hamiltonian (Eq. 3.49).
    method: { name: pbme, trace: true }
    delays: [-100 fs, -50 fs, -25 fs, 0 fs, 25 fs, 50 fs, 100 fs, 250 fs, 450 fs, 700 fs]
    time: { step: 2 fs }
    trajectories: 8192
  - &exact { method: exact, time.step: null }
  - &electronicRuns { exact: *exact, PBME: {}, FBTS: { method.name: fbts } }
  - &electronicPanels
    - curves:
        - { run: exact, series: signal, label: exact }
        - { run: PBME, series: signal, line: dashed }
        - { run: FBTS, series: signal, line: dotted }
  # The mapping's zero-point forces swing a classical mode, so runs start one period before the pump.
  - &vibronic
    task: pump-probe
    model: { name: piet-vibronic }
    method: pbme
    delays: { from: 0 fs, to: 667.1 fs, points: 25 }
    time: { start: -111.2 fs, step: 2 fs }
    trajectories: 4096
  - &vibronicInFull { trajectories: 100000, time.step: 0.2 fs, delays: { from: 0 fs, to: 700 fs, points: 51 } }
  # One trajectory on 70 states scatters by over 30 times the donor's population, so small ensembles give only noise.
  - &levels { model.innerMode: { treatment: quantum }, time.step: 0.5 fs, onlyInFull: true }
  - &vibronicRuns
    exact: { <<: *exact, method: { name: exact, bath: continuum, tolerance: 0.002 } }
    PBME: {}
    FBTS: { method: fbts }
    PBME on 70 states: *levels
    FBTS on 70 states: { <<: *levels, method: fbts }
  - &vibronicPanels
    - curves:
        - { run: exact, series: signal, label: exact }
        - { run: PBME, series: signal, line: dashed }
        - { run: FBTS, series: signal, line: dotted }
        - { run: PBME on 70 states, series: signal, line: dashed }
        - { run: FBTS on 70 states, series: signal, line: dotted }
  - &classical PBME and FBTS treat the inner mode classically, unless they are on 70 states.
  - &redProbe
    <<: *vibronic
    probe: { frequency: 11000 cm-1, duration: 30 fs }
    # One period of the mode.
    delays: { from: 222.4 fs, to: 333.6 fs, points: 13 }
  # This signal is a tenth of the others, and below the noise of a quick ensemble.
  - &redRuns { <<: *vibronicRuns, PBME: { onlyInFull: true }, FBTS: { method: fbts, onlyInFull: true } }

figures:
  - id: "3.1"
    caption: the pump-probe signal without transfer
    job: { <<: *electronic, model: { name: piet, coupling: 0, bath: { modes: 0 } } }
    full: { trajectories: 200000 }
    runs: *electronicRuns
    panels: *electronicPanels

  - id: "3.2"
    caption: the pump-probe signal with transfer
    job: *electronic
    full: { trajectories: 200000, delays: { from: -100 fs, to: 700 fs, points: 33 } }
    runs: *electronicRuns
    panels: *electronicPanels

  - id: "4.1"
    caption: the donor's population with an inner-sphere mode
    note: *classical
    job:
      model: { name: piet-vibronic }
      method: pbme
      pulses: [{}]
      time: { start: -111.2 fs, end: 700 fs, points: 82, step: 2 fs }
      trajectories: 65536
    full: { trajectories: 100000, time.step: 0.2 fs }
    runs: *vibronicRuns
    panels:
      - y: { label: donor population }
        curves:
          - { run: exact, series: &donor population.diabatic.1 }
          - { run: PBME, series: *donor, line: dashed }
          - { run: FBTS, series: *donor, line: dotted }
          - { run: PBME on 70 states, series: *donor, line: dashed }
          - { run: FBTS on 70 states, series: *donor, line: dotted }

  - id: "4.2"
    caption: the vibronic signal without transfer
    note: *classical
    job:
      <<: *vibronic
      model: { name: piet-vibronic, coupling: 0, bath: { modes: 0 } }
      delays: { from: 0 fs, to: 166.8 fs, points: 19 }
    full: { <<: *vibronicInFull, model.bath: null }
    runs: *vibronicRuns
    panels: *vibronicPanels

  - id: "4.3"
    caption: the vibronic signal with transfer
    note: *classical
    job: *vibronic
    full: *vibronicInFull
    runs: *vibronicRuns
    panels: *vibronicPanels

  - id: "4.4"
    caption: the signal of a probe at 11000 cm⁻¹
    job: *redProbe
    full: *vibronicInFull
    runs: *redRuns
    panels: *vibronicPanels

  - id: "4.5"
    caption: the same with a probe of 50 fs
    job: { <<: *redProbe, probe: { frequency: 11000 cm-1, duration: 50 fs } }
    full: *vibronicInFull
    runs: *redRuns
    panels: *vibronicPanels

  # Section 5.2.1. One ensemble of each size serves Figs. 5.2 and 5.4 to 5.7.
  - id: "5.2"
    caption: single trajectories with 11 molecules
    note: Two members of the ensemble, where the thesis shows one. The mapped position counts from A.
    job: &cluster
      model: { name: nanocluster, molecules: 11, preparation: rescaled, equilibration: 10 ps }
      method: { name: pbme, sampling: plain }
      time: { end: 25 ps, step: 1 fs, points: 251 }
      histograms:
        polarization: { from: -0.006 1/angstrom, to: 0.038 1/angstrom, points: 23 }
        distance: { from: 0.2 angstrom, to: 9.8 angstrom, points: 25 }
        mappingProton: { from: -2.5 angstrom, to: 5.5 angstrom, points: 17 }
        proton: { from: 0.5 angstrom, to: 2.5 angstrom, points: 5 }
      trajectories: 96
    full: &published { model.equilibration: 50 ps, time: { end: 50 ps, step: 0.4 fs, points: 501 }, trajectories: 180 }
    runs: { 11 molecules: &largest { saveTrajectories: [2, 3] } }
    panels:
      - curves:
          - { table: trajectory.2, series: mappingProton, label: trajectory 2 }
          - { table: trajectory.3, series: mappingProton, label: trajectory 3 }
      - curves:
          - { table: trajectory.2, series: distance, label: trajectory 2 }
          - { table: trajectory.3, series: distance, label: trajectory 3 }
      - curves:
          - { table: trajectory.2, series: polarization, label: trajectory 2 }
          - { table: trajectory.3, series: polarization, label: trajectory 3 }

  - id: "5.3"
    caption: the proton's potential at three solvent polarizations
    note: Each curve counts from its value at 1 Å. The thesis' q is 1.048 Å less this distance.
    job:
      task: surfaces
      model: { name: nanocluster, molecules: 11 }
      coordinate: proton
      positions: { from: 0.8 angstrom, to: 1.9 angstrom, points: 56 }
      units: { energy: kcal/mol }
    # In bohr: the frames nearest to these polarizations among the first eight trajectories of Fig. 5.2's job.
    runs:
      0.007 e/Å:
        model.geometry:
          [
            [-2.033, -3.269, -2.696],
            [-2.111, -1.768, -7.572],
            [3.909, 2.44, -5.688],
            [5.744, 4.097, -3.405],
            [-0.696, 11.195, -2.124],
            [-0.176, 10.556, -5.388],
            [4.771, -12.133, 6.322],
            [3.655, -11.661, 3.182],
            [-5.448, 8.872, 4.996],
            [-6.407, 10.287, 2.097],
            [5.994, -2.849, 1.094],
            [6.583, -4.62, -1.707],
            [1.477, -9.904, -3.848],
            [1.771, -7.741, -6.41],
            [0.487, 3.824, 2.206],
            [-1.771, 4.332, -0.238],
            [-6.971, -0.596, 1.118],
            [-9.971, 0.928, 1.175],
            [8.555, 6.472, 3.774],
            [7.269, 5.709, 6.789],
            [-1.522, 0.82, 10.763],
            [-3.207, 1.804, 8.022],
            [-1.087, -4.756, 3.963],
            [1.346, -3.618, 5.991],
          ]
      0.016 e/Å:
        model.geometry:
          [
            [2.451, -4.98, 0.938],
            [5.149, -0.685, 1.491],
            [2.628, -4.385, -6.536],
            [5.391, -2.784, -5.474],
            [-4.189, -3.889, -1.528],
            [-5.176, -1.542, -3.729],
            [1.105, 3.266, -3.723],
            [4.398, 3.844, -4.111],
            [-2.037, 5.54, 3.844],
            [-3.51, 3.386, 1.718],
            [-12.505, -2.397, -1.064],
            [-13.314, 0.467, 0.508],
            [6.743, 8.464, 0.564],
            [6.375, 5.967, 2.789],
            [-8.473, 4.887, -4.406],
            [-6.834, 5.602, -7.257],
            [2.582, 11.83, 6.312],
            [0.968, 12.512, 3.438],
            [9.402, -7.46, -0.911],
            [10.904, -4.488, -1.397],
            [-2.136, -2.162, 7.224],
            [0.522, -0.13, 7.593],
            [-7.467, -12.303, 0.242],
            [-8.64, -9.236, 0.981],
          ]
      0.024 e/Å:
        model.geometry:
          [
            [2.841, 0.599, -1.065],
            [-0.887, -2.237, 0.958],
            [2.841, 9.235, -5.183],
            [2.368, 10.33, -2.036],
            [-8.023, -1.57, -3.093],
            [-7.997, -1.212, 0.254],
            [6.458, 2.774, -6.166],
            [5.334, 3.594, -9.231],
            [-2.134, 5.341, 0.704],
            [-2.619, 3.644, 3.57],
            [0.812, -10.12, 6.246],
            [-1.226, -7.95, 4.675],
            [-11.804, 4.584, 1.888],
            [-11.277, 4.657, -1.435],
            [4.57, 6.129, 4.754],
            [6.457, 7.01, 7.398],
            [5.328, -0.522, 9.012],
            [3.32, -0.485, 6.311],
            [1.628, -2.83, -6.554],
            [-1.696, -2.376, -6.834],
            [-3.224, -9.575, -4.381],
            [-4.347, -7.711, -1.813],
            [6.374, -4.257, 1.465],
            [4.519, -7.007, 0.893],
          ]
    panels:
      - x: &fromA { label: distance of the proton from A }
        y: { label: potential, unit: kcal/mol }
        curves:
          - &well { run: 0.007 e/Å, formula: potential - covalent, with: { covalent: { series: potential, at: 1 } } }
          - { <<: *well, run: 0.016 e/Å }
          - { <<: *well, run: 0.024 e/Å }

  - id: "5.4"
    caption: histograms of the solvent polarization
    job: *cluster
    full: *published
    runs: &sizes
      7 molecules: { model.molecules: 7 }
      9 molecules: { model.molecules: 9 }
      11 molecules: *largest
    panels:
      - curves:
          - { run: 7 molecules, table: histogram.polarization, series: visits }
          - { run: 9 molecules, table: histogram.polarization, series: visits }
          - { run: 11 molecules, table: histogram.polarization, series: visits }

  - id: "5.5"
    caption: histograms of the distance between complex and solvent
    job: *cluster
    full: *published
    runs: *sizes
    panels:
      - curves:
          - { run: 7 molecules, table: histogram.distance, series: visits }
          - { run: 9 molecules, table: histogram.distance, series: visits }
          - { run: 11 molecules, table: histogram.distance, series: visits }

  - id: "5.6"
    caption: the distance against the polarization
    job: *cluster
    full: *published
    runs: *sizes
    panels:
      - { title: 7 molecules, curves: [{ run: 7 molecules, table: histogram.distance.polarization, series: visits }] }
      - { title: 9 molecules, curves: [{ run: 9 molecules, table: histogram.distance.polarization, series: visits }] }
      - { title: 11 molecules, curves: [{ run: 11 molecules, table: histogram.distance.polarization, series: visits }] }

  - id: "5.7"
    caption: the proton's mapped position against the polarization
    job: *cluster
    full: *published
    runs: *sizes
    panels:
      - {
          title: 7 molecules,
          curves: [{ run: 7 molecules, table: histogram.mappingProton.polarization, series: visits }],
        }
      - {
          title: 9 molecules,
          curves: [{ run: 9 molecules, table: histogram.mappingProton.polarization, series: visits }],
        }
      - {
          title: 11 molecules,
          curves: [{ run: 11 molecules, table: histogram.mappingProton.polarization, series: visits }],
        }

  - id: "5.8"
    caption: the proton's four states
    note: They are those of the bare complex, and count from 0 where the thesis counts from 1.
    job:
      task: surfaces
      # The diabatic states do not depend on the solvent.
      model:
        {
          name: nanocluster,
          molecules: 1,
          geometry: [[0, 0, 0], [0, 0, 2.7 angstrom], [20, 0, 0], [20, 0, 1.781 angstrom]],
        }
      coordinate: proton
      positions: { from: 0.6 angstrom, to: 2 angstrom, points: 141 }
    panels:
      - x: *fromA
        curves:
          [
            { series: density.diabatic.0 },
            { series: density.diabatic.1 },
            { series: density.diabatic.2 },
            { series: density.diabatic.3 },
          ]

  # Section 5.3: a canonical start on the lowest diabatic state, with weights. The thesis gives no size for it.
  - id: 5.9-left
    caption: the free energy along the polarization, with 7 molecules
    job: &freeEnergy
      task: free-energy
      model: { name: nanocluster, molecules: 7, equilibration: 20 ps }
      method: pbme
      coordinate: polarization
      bins: { from: -0.015 1/angstrom, to: 0.031 1/angstrom, points: 24 }
      time: { end: 10 ps, step: 1 fs, points: 101 }
      trajectories: 384
    full: &long { model.equilibration: 50 ps, time: { end: 50 ps, step: 0.4 fs, points: 501 }, trajectories: 2000 }
    panels:
      - { y: { range: [0, 8] }, curves: [{ series: freeEnergy, line: points }] }

  - id: 5.9-right
    caption: the free energy along the proton's position, with 7 molecules
    note: A bin whose density is negative has no free energy.
    job: { <<: *freeEnergy, coordinate: proton, bins: { from: 0.75 angstrom, to: 1.85 angstrom, points: 23 } }
    full: *long
    panels:
      - { y: { range: [0, 8] }, curves: [{ series: freeEnergy, line: points }] }
      - curves: [{ table: histogram, series: density }]
