# Gaussian packets through both crossings of the dual crossing, against time
task: dynamics
model: dual-crossing
method: { name: gaussian-packets, tolerance: 0.02 } # or exact, or fssh
initial:
  nuclei: { position: -2, momentum: 35 }
time: { end: 220, points: 12 }
