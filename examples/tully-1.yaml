# Surface hopping through Tully's simple avoided crossing, against momentum
task: scattering
model: tully-1
method: fssh # or ehrenfest, or exact
momenta: { from: 10, to: 30, points: 5 }
boundary: 12
initial:
  state: 0
  basis: adiabatic
  nuclei: { kind: wavepacket, position: -8, width: 0.7 }
trajectories: 2000
seed: 1
