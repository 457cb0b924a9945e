# One branching trajectory for each momentum finds the reflection that the mean field misses
task: scattering
model: tully-3
method: { name: branching, threshold: 4, weightCutoff: 0.001 }
momenta: { from: 8, to: 32, points: 7 }
initial:
  nuclei: { kind: point, position: -20 }
