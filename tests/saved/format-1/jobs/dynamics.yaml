task: dynamics
model:
  name: custom
  coordinates: { r: { mass: 10 amu } }
  constants: { depth: 2 eV, a: 1.5 angstrom^-1, r0: 2 angstrom, V: 0.05 eV, decay: exp(-a * (r - r0)) }
  potential:
    - ["depth * (1 - decay)^2", V]
    - [V, depth * decay²]
method: { name: fssh, frustrated: reverse }
initial:
  state: 0
  basis: diabatic
  nuclei: { kind: wavepacket, position: 1.65 angstrom, momentum: 0, width: 0.05 angstrom }
time: { end: 30 fs, points: 3 }
densities: { times: [15 fs], positions: { from: 1.5 angstrom, to: 3 angstrom, points: 4 } }
saveTrajectories: [1]
trajectories: 64
seed: 7
