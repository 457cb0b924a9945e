task: free-energy
model: { name: nanocluster, molecules: 2, equilibration: 0.1 ps }
method: adiabatic
coordinate: polarization
initial:
  nuclei: { temperature: 120 K }
time: { end: 40 fs, step: 2 fs, points: 5 }
trajectories: 16
