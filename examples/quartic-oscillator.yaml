# The thermal correlation function of one diabatic population in a damped double well (Hsieh and Kapral 2013)
task: correlation
model: quartic-oscillator
method: fbts
a: [[0, 0], [0, 1]]
b: [[0, 0], [0, 1]]
beta: 0.2
equilibrium: high-temperature
time: { end: 20, points: 41 }
trajectories: 20000
