# Landau-Zener hopping through the conical intersection of pyrazine
task: dynamics
model: pyrazine
method: landau-zener
time: { end: 120 fs, points: 61 }
trajectories: 2000
