# Iterated linearized propagation of the biased spin-boson model; shorter segments trade bias for noise
task: dynamics
model: spin-boson
method: { name: ildm, segment: 0.5 }
time: { end: 4, points: 9, step: 0.05 }
trajectories: 20000
