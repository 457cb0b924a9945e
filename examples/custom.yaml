# Your own diabatic matrix: a Morse state crossed by a repulsive one
task: dynamics
model:
  name: custom
  coordinates:
    r: { mass: 10 amu }
  constants:
    depth: 2 eV
    a: 1.5 angstrom^-1
    r0: 2 angstrom
    V: 0.05 eV
    decay: exp(-a * (r - r0)) # a constant may be a formula in the names above it
  potential:
    - ["depth * (1 - decay)^2", "V"]
    - ["V", "depth * decay^2"]
method: fssh # or ehrenfest, or exact
initial:
  state: 0
  basis: diabatic
  nuclei: { kind: wavepacket, position: 1.65 angstrom, momentum: 0, width: 0.05 angstrom }
time: { end: 100 fs, points: 41 }
trajectories: 4000
