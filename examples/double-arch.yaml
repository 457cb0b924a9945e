# An exact wavepacket crossing the double arch, against time
task: dynamics
model: double-arch
method: exact
initial:
  state: 0
  basis: adiabatic
  nuclei: { kind: wavepacket, position: -15, momentum: 30, width: 1 }
time: { end: 50 fs, points: 41 }
