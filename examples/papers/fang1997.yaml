authors: Fang and Hammes-Schiffer 1997
subject: Surface hopping in double proton transfer and proton-coupled electron transfer
citation: >-
  J.-Y. Fang and S. Hammes-Schiffer, "Nonadiabatic dynamics for processes involving multiple avoided curve crossings:
  double proton transfer and proton-coupled electron transfer reactions", J. Chem. Phys. 107, 8933 (1997)

# The paper counts states from 1, and so do the labels. Its ensembles, which `full` has, are smaller than ours.
shared:
  - &curves
    x: { label: R }
    curves:
      - { series: energy.0, label: state 1 }
      - { series: energy.1, label: state 2 }
      - { series: energy.2, label: state 3 }
      - { series: energy.3, label: state 4 }
  - &fast
    model: double-proton
    # The paper reverses the momentum at a forbidden hop.
    method: &hopping { name: fssh, frustrated: reverse }
    initial: { nuclei: { momentum: 40 } }
    time: { end: 10000, points: 41, step: 4 }
    densities: { times: [3000], positions: { from: -0.3, to: 0.6, points: 31 } }
    trajectories: 5000
  - &methods
    exact: { method: exact, trajectories: null }
    hopping: {}
  - &populations
    curves:
      - { run: exact, series: population.adiabatic.0, label: "1, exact", colour: 0 }
      - { run: exact, series: population.adiabatic.1, label: "2, exact", colour: 1 }
      - { run: exact, series: population.adiabatic.2, label: "3, exact", colour: 2 }
      - { run: exact, series: population.adiabatic.3, label: "4, exact", colour: 3 }
      - { run: hopping, series: population.adiabatic.0, label: "1, hopping", colour: 0, line: dashed }
      - { run: hopping, series: population.adiabatic.1, label: "2, hopping", colour: 1, line: dashed }
      - { run: hopping, series: population.adiabatic.2, label: "3, hopping", colour: 2, line: dashed }
      - { run: hopping, series: population.adiabatic.3, label: "4, hopping", colour: 3, line: dashed }

figures:
  - id: 1
    caption: the adiabatic curves of double proton transfer
    note: The curves are the model's own. The dynamics holds them level beyond 0.2 Å, in place of the paper's smoothing and flattening.
    job:
      task: surfaces
      model: double-proton
      positions: { from: -0.3 angstrom, to: 0.3 angstrom, points: 151 }
    panels: [*curves]

  - id: 2
    caption: double proton transfer at momentum 40
    job: *fast
    full: { trajectories: 992 }
    runs: *methods
    panels: [*populations]

  - id: 3
    caption: double proton transfer at momentum 30
    job:
      model: double-proton
      method: *hopping
      initial: { nuclei: { momentum: 30 } }
      time: { end: 10000, points: 41, step: 4 }
      trajectories: 5000
    full: { trajectories: 1020 }
    runs: *methods
    panels: [*populations]

  - id: 4
    caption: the densities of double proton transfer at time 3000, from momentum 40
    job: *fast
    full: { trajectories: 992 }
    runs: *methods
    panels:
      - title: state 1
        x: &position { label: R }
        curves:
          - { run: exact, table: density.0, series: density.adiabatic.0 }
          - { run: hopping, table: density.0, series: density.adiabatic.0, line: dashed }
      - title: state 2
        x: *position
        curves:
          - { run: exact, table: density.0, series: density.adiabatic.1 }
          - { run: hopping, table: density.0, series: density.adiabatic.1, line: dashed }
      - title: state 3
        x: *position
        curves:
          - { run: exact, table: density.0, series: density.adiabatic.2 }
          - { run: hopping, table: density.0, series: density.adiabatic.2, line: dashed }

  - id: 5
    caption: the adiabatic curves of proton-coupled electron transfer
    job: { task: surfaces, model: pcet, positions: { from: -1.2, to: 1.2, points: 121 } }
    panels: [*curves]

  - id: 6
    caption: proton-coupled electron transfer
    job: { model: pcet, method: *hopping, time: { end: 5000, points: 41, step: 2 }, trajectories: 5000 }
    full: { trajectories: 837 }
    runs: *methods
    panels: [*populations]
