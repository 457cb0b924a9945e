# The absorption spectrum of pyrazine, whose dark S1 borrows a band from S2
task: absorption
model:
  name: vibronic # the model of Schneider, Domcke and Koeppel 1990, above its ground state
  labels: [S0, S1, S2]
  hamiltonian: [[0, 0, 0], [0, 3.94 eV, 0], [0, 0, 4.84 eV]]
  modes:
    - { frequency: 0.126 eV, coupling: [[0, 0, 0], [0, 0.037 eV, 0], [0, 0, -0.254 eV]] }
    - { frequency: 0.074 eV, coupling: [[0, 0, 0], [0, -0.105 eV, 0], [0, 0, 0.149 eV]] }
    - { frequency: 0.118 eV, coupling: [[0, 0, 0], [0, 0, 0.262 eV], [0, 0.262 eV, 0]] }
  dipole: [[0, 0, 1], [0, 0, 0], [1, 0, 0]] # of unit size, and to S2 alone
method: exact # or ehrenfest
energies: { from: 3.6 eV, to: 5.8 eV, points: 221 }
broadening: 0.03 eV
