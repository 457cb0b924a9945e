# Vibronic modes and a starting point from spreadsheets
task: dynamics
model:
  name: vibronic
  hamiltonian: [[3.94 eV, 0], [0, 4.84 eV]]
  modes: { file: vibronic-modes.csv }
method: ehrenfest
initial:
  state: 1
  nuclei:
    kind: wavepacket
    position: { file: start.tsv }
    momentum: { file: start.tsv }
    width: 0.707
time: { end: 50 fs, points: 26 }
trajectories: 1000
