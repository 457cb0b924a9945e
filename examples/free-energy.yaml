# The free energy of a small cluster along the solvent polarization, in kT
task: free-energy
model: { name: nanocluster, molecules: 5, equilibration: 5 ps }
method: adiabatic
coordinate: polarization
initial:
  nuclei: { temperature: 120 K }
time: { end: 2 ps, step: 2 fs, points: 41 }
trajectories: 64
