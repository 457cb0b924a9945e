# Förster transfer down a weakly coupled chain of three pigments, after a vertical excitation
task: dynamics
model:
  name: fmo
  hamiltonian:
    - [400 cm-1, 20 cm-1, 0]
    - [20 cm-1, 200 cm-1, 20 cm-1]
    - [0, 20 cm-1, 0]
  bath: { reorganization: 100 cm-1, cutoff: 106.14 cm-1 }
method: { name: forster, bath: continuum }
initial:
  state: 0
  nuclei: { kind: wigner, temperature: 300 K } # center: 0 would start with the bath relaxed
time: { end: 10 ps, points: 41 }
