task: absorption
model: pyrazine
method: ehrenfest
energies: { from: 4 eV, to: 5.6 eV, points: 9 }
broadening: 0.1 eV
trajectories: 200
