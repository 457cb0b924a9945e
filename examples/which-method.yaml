# A biased two-level system relaxes in a bath. Which method follows it?
model:
  name: spin-boson # in reduced units
  bias: 0.4
  tunneling: 0.4
  bath: { kondo: 0.2 }
method: spin-lsc # compare runs others too
initial:
  nuclei: { kind: wigner, beta: 5 }
time: { end: 12, step: 0.125, points: 49 }
trajectories: 2000
