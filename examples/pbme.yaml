# The Poisson bracket mapping equation for an unbiased two-level system in a weak bath
task: dynamics
model: { name: spin-boson, bias: 0, bath: { kondo: 0.09 } }
method: pbme
initial:
  nuclei: { kind: wigner, beta: 12.5 }
time: { end: 10, points: 41 }
trajectories: 5000
