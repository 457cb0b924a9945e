# Electron transfer through one stiff mode in a Debye solvent, into the inverted region
task: rate
model:
  name: donor-acceptor
  coupling: 20 cm-1
  modes:
    - { frequency: 1500 cm-1, reorganization: 0.45 eV }
  bath: { density: debye, reorganization: 0.75 eV, cutoff: 10 cm-1 }
method: golden-rule # or marcus, which falls far too steeply
temperature: 296 K
energyGaps: { from: -2.5 eV, to: 0.5 eV, points: 13 }
integrand: { points: 11 }
