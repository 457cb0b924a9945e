# Two protons that follow a solvent, with the solvent's density on each state
model: { name: double-proton, states: 4 }
method: { name: fssh, frustrated: reverse } # or exact
initial:
  nuclei: { kind: wavepacket, position: -0.25, momentum: 40, width: 0.0408248 }
boundary: 0.2 angstrom
time: { end: 6000, points: 31 }
densities: # the table density.0
  times: [3000]
  positions: { from: -0.1, to: 0.5, points: 31 }
trajectories: 2000
