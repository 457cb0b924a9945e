# Surface hopping through a conical intersection of two states and two modes
task: dynamics
model:
  name: vibronic
  hamiltonian: [[3.94 eV, 0], [0, 4.84 eV]]
  modes:
    - { frequency: 0.074 eV, coupling: [[-0.105 eV, 0], [0, 0.149 eV]] } # tunes the gap
    - { frequency: 0.118 eV, coupling: [[0, 0.262 eV], [0.262 eV, 0]] } # couples the states
method: fssh # or exact
initial:
  state: 1
  basis: diabatic
  nuclei: { kind: wigner } # the vibrational ground state
time: { end: 100 fs, points: 41 }
trajectories: 4000
