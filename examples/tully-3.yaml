# Surface hopping on Tully's extended coupling, which reflects slow nuclei
task: scattering
model: tully-3
method: { name: fssh, frustrated: keep } # or reverse
momenta: { from: 10, to: 35, points: 6 }
boundary: 15
initial:
  nuclei: { kind: wavepacket, position: -15, width: 1 } # or point, which exact cannot take
trajectories: 2000
