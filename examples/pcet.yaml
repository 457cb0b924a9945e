# Proton-coupled electron transfer, with one trajectory saved whole
model: { name: pcet, barrier: 0.012, protonMass: 1 amu } # 2 amu for a deuteron
method: { name: fssh, frustrated: reverse }
time: { end: 5000, points: 41 }
saveTrajectories: [0] # the table trajectory.0
trajectories: 2000
