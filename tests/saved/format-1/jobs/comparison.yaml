model: { name: spin-boson, bath: { modes: 2 } }
time: { end: 1, points: 3 }
trajectories: 200
