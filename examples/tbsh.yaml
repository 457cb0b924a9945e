# Liouville surface hopping in the biased spin-boson model; effectiveSamples shows the sign problem setting in
task: dynamics
model: spin-boson
method: { name: tbsh, filter: 500 }
time: { end: 3, points: 7, step: 0.05 }
trajectories: 20000
