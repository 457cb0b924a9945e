# Mean-field relaxation of a biased two-level system in an Ohmic bath, in reduced units
task: dynamics
model:
  name: spin-boson
  bias: 0.4
  tunneling: 0.4
  bath: { density: ohmic, kondo: 0.13, cutoff: 1, maxFrequency: 3, modes: 100 }
method: ehrenfest
initial:
  state: 0
  basis: diabatic
  nuclei: { kind: wigner, beta: 25 }
time: { end: 10, points: 41 }
trajectories: 10000
