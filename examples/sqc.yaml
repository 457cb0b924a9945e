# Symmetrical quasi-classical trajectories in the biased spin-boson model
task: dynamics
model: spin-boson
method: sqc
time: { end: 10, points: 41, step: 0.05 }
trajectories: 10000
