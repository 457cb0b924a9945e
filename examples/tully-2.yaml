# Exact transmission through Tully's dual avoided crossing, with its Stueckelberg oscillations
task: scattering
model: tully-2
method: { name: exact, tolerance: 0.001 }
momenta: { from: 16, to: 40, points: 9 }
boundary: 12
initial:
  nuclei: { kind: wavepacket, position: -12, width: 1 }
