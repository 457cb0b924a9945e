format: 1
model: { name: spin-boson, bath: { modes: 2 } }
method: ehrenfest
time: { end: 1, points: 3 }
targetError: 0.05
trajectories: 100000
