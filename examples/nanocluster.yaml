# A hydrogen-bonded complex in five methyl chloride molecules, on the proton's ground state
task: dynamics
model: { name: nanocluster, molecules: 5, equilibration: 5 ps }
method: adiabatic
initial:
  nuclei: { temperature: 120 K }
time: { end: 2 ps, step: 2 fs, points: 11 }
histograms: { joint: false }
trajectories: 64
