# A short pulse lifts a molecule to a bright state, on which it moves to a crossing with a dark one.
model:
  name: vibronic
  hamiltonian: [[0, 0, 0], [0, 4 eV, 0.05 eV], [0, 0.05 eV, 4.3 eV]]
  modes:
    - { frequency: 0.03 eV, coupling: [[0, 0, 0], [0, 0.1 eV, 0], [0, 0, 0.2 eV]] }
  dipole: [[0, 1, 0], [1, 0, 0], [0, 0, 0]]
method: fssh
initial: { state: 0, nuclei: { kind: wigner } }
pulses:
  - { frequency: 4 eV, duration: 5 fs, strength: 0.15 eV }
time: { start: -10 fs, end: 100 fs, step: 0.05 fs, points: 23 }
trajectories: 2000
