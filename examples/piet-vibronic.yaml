# The same with an inner-sphere mode: 70 vibronic states, solved exactly without the solvent.
model:
  name: piet-vibronic
  innerMode: { treatment: quantum }
  bath: { modes: 0 }
method: exact
pulses:
  - { frequency: 13000 cm-1, duration: 30 fs, strength: 72 cm-1 }
time: { start: -60 fs, end: 300 fs, points: 19 }
