task: surfaces
model: { name: dumbbell, Z: 10 }
positions: { from: -12, to: 12, points: 5 }
