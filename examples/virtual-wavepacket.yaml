# Hopping with a virtual packet: smooth reflection from Tully's extended coupling, where fewest switches oscillates
task: scattering
model: tully-3
method: virtual-wavepacket # the packets' width is 20 / momentum unless you give one
momenta: { from: 10, to: 25, points: 6 }
boundary: 12
initial:
  nuclei: { kind: point, position: -12 }
time: { step: 4 }
trajectories: 2000
