# Scattering through an avoided crossing that is given as a table of numbers
task: scattering
model:
  name: tabulated
  mass: 1 amu
  units: { position: angstrom, energy: eV }
  positions: { from: -3, to: 3, points: 13 } # or a list, at any spacing
  potential: # an element is a list with one value for each position, or a constant
    - - [-0.3, -0.3, -0.298, -0.286, -0.253, -0.156, 0, 0.156, 0.253, 0.286, 0.298, 0.3, 0.3]
      - &coupling [0, 0, 0.001, 0.008, 0.029, 0.062, 0.08, 0.062, 0.029, 0.008, 0.001, 0, 0]
    - - *coupling
      - 0
method: fssh
momenta: { from: 10, to: 30, points: 5 }
boundary: 3 angstrom
initial:
  basis: adiabatic
  nuclei: { kind: wavepacket, position: -5 angstrom, width: 0.5 angstrom }
trajectories: 2000
