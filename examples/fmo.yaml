# Mean-field energy transfer from the first site of the FMO complex at 77 K
task: dynamics
model:
  name: fmo
  bath: { reorganization: 35 cm-1, cutoff: 106.14 cm-1, modes: 60 }
method: ehrenfest
initial:
  state: 0 # site 1 of the literature
  nuclei: { kind: wigner, temperature: 77 K }
time: { end: 1000 fs, step: 0.5 fs, points: 51 }
trajectories: 500
