# Adiabatic surfaces of diabatic curves that a Fortran program wrote
task: surfaces
model:
  name: tabulated
  mass: 1 amu
  positions: { file: curves.dat }
  potential: { file: curves.dat }
positions: { from: -2 angstrom, to: 2 angstrom, points: 9 }
