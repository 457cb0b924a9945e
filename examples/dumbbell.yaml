# The surfaces and the derivative coupling of the dumbbell model
task: surfaces
model: { name: dumbbell, Z: 10 }
positions: { from: -20, to: 20, points: 41 }
