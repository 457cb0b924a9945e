# The rates of electron transfer and of its return, from a fit of the populations
task: rate
model:
  name: spin-boson
  bias: 75 cm-1
  tunneling: 40 cm-1
  bath: { density: debye, reorganization: 300 cm-1, cutoff: 100 cm-1, maxFrequency: 1000 cm-1, modes: 100 }
method: mash
temperatures: [250 K, 350 K]
time: { end: 1000 fs, step: 1 fs }
trajectories: 2000
