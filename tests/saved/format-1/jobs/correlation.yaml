task: correlation
model: quartic-oscillator
method: fbts
a: [[0, 0], [0, 1]]
b: [[0, 0], [0, 1]]
beta: 0.2
equilibrium: high-temperature
time: { end: 1, points: 3 }
trajectories: 200
