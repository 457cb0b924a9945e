# Forward-backward trajectories in the biased spin-boson model, whose noise does not grow with time
task: dynamics
model: spin-boson
method: fbts
time: { end: 10, points: 41 }
trajectories: 5000
