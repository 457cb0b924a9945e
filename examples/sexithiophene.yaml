# The rate of hole transfer in sexithiophene, with modes of our own calculation
# Nan et al. 2010 give no table of theirs, which sum to 2061 cm-1. These sum to 1235 cm-1.
task: rate
model: sexithiophene
method: { name: golden-rule, broadening: 20 cm-1 } # with so few slow modes, the rate depends on the broadening
temperatures: { from: 50 K, to: 400 K, points: 8 }
