# Predicted crystals of azaphenacene isomers, by their lattice energy and electron mobility.
input:
  files: ["${SOAPMAP_DATA}/azaphenacenes.xyz.gz"]
targets:
  - {name: energy, unit: kJ/mol}
  - {name: mobility, transform: log, unit: cm²/V s}
soap:
  cutoff: 2.5
  n_max: 6
  l_max: 6
  sigma: 0.3
kernel: {gamma: 0.03}
model: {active: none}
annotations: [isomer, packing, hydrogen_bonds]
output: {dir: out/azaphenacenes}
