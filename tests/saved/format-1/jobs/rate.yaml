task: rate
model:
  name: donor-acceptor
  coupling: 20 cm-1
  modes: { file: modes.csv }
  bath: { density: debye, reorganization: 0.75 eV, cutoff: 10 cm-1 }
method: golden-rule
temperature: 296 K
energyGaps: [-1 eV, -0.5 eV]
integrand: { points: 3 }
