# Two states in a bath whose spectral density is a table: a broad background and one peak
task: dynamics
model:
  name: spin-boson
  bias: 50 cm-1
  tunneling: 100 cm-1
  bath:
    density: table
    table: { file: spectral-density.csv }
    modes: 60
method: ehrenfest
initial:
  nuclei: { kind: wigner, temperature: 300 K }
time: { end: 500 fs, points: 41 }
trajectories: 1000
