# Transfer rates of a made-up molecule whose modes come from a spreadsheet
task: rate
model:
  name: donor-acceptor
  coupling: 10 cm-1
  modes: { file: transfer-modes.csv }
method: { name: golden-rule, broadening: 20 cm-1 }
temperatures: [100 K, 200 K, 300 K]
