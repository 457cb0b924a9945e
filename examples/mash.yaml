# The mapping approach to surface hopping in the biased spin-boson model
task: dynamics
model: spin-boson
method: mash
time: { end: 10, points: 41, step: 0.05 }
trajectories: 10000
