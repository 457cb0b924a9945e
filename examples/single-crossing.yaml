# Gaussian packets through the single crossing, with maps of phase space before and after it
task: dynamics
model: single-crossing
method: gaussian-packets
time: { end: 60, points: 13 }
phaseSpace:
  times: [0, 60]
  positions: { from: 0.2, to: 1.8, points: 33 }
  momenta: { from: 80, to: 240, points: 33 }
