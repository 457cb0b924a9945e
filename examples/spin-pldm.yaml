# Partially linearized spin mapping on the biased spin-boson model
task: dynamics
model: spin-boson
method: spin-pldm
time: { end: 10, points: 41 }
trajectories: 20000
