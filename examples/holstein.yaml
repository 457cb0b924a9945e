# A carrier spreads from one site of a Holstein ring, in units of the hopping
task: dynamics
model: { name: holstein, sites: 8, hopping: 1, frequency: 0.5, coupling: 0.5 }
method: ehrenfest
initial:
  nuclei: { kind: wigner, temperature: 1 }
time: { end: 5, points: 41 }
adiabaticPopulations: false # on a long chain they cost more than the dynamics
trajectories: 1000
