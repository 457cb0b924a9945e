# Electron transfer along a reaction coordinate that a bath damps
task: dynamics
model:
  name: custom
  coordinates:
    x:
      mass: 1
      bath: { density: ohmic, kondo: 0.3, cutoff: 2, maxFrequency: 6, modes: 60 }
  constants: { shift: 1.5, drop: 2, V: 0.2 }
  potential:
    - ["(x + shift)^2 / 2", "V"]
    - ["V", "(x - shift)^2 / 2 - drop"]
method: fssh
initial:
  state: 0
  nuclei:
    kind: wavepacket
    position: -3 # of x alone; the bath starts in equilibrium about it
    width: 0.7
    bath: { kind: wigner, beta: 2 }
time: { end: 20, points: 41 }
trajectories: 2000
