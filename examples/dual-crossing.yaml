# Gaussian packets through the first of the two crossings, against time
task: dynamics
model: dual-crossing
method: gaussian-packets # or exact, or fssh
initial:
  nuclei: { position: -2, momentum: 35 }
time: { end: 80, points: 9 }
