# For `liouville compare`: which method finds the reflection from Tully's extended coupling?
task: scattering
model: tully-3
method: fssh # compare runs the others too
momenta: [10, 20, 30]
initial:
  nuclei: { kind: wavepacket, position: -15, width: 1.5 }
trajectories: 1000
