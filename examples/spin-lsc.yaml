# Spin mapping on the biased spin-boson model, where the mean field relaxes too little
task: dynamics
model: spin-boson
method: { name: spin-lsc, start: focused } # or full
time: { end: 10, points: 41 }
trajectories: 10000
