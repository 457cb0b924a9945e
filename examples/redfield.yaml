# Redfield's master equation for the FMO complex at 300 K
task: dynamics
model: fmo
method: { name: redfield, bath: continuum } # or modes, the bath that trajectories have
initial:
  state: 0
  nuclei: { kind: wigner, temperature: 300 K }
time: { end: 1000 fs, points: 51 }
