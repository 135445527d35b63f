# Predicted crystals of azaphenacene isomers, by their lattice energy and electron mobility.
# The paper's protocol: targets as they are, plain random halves, predictions through the map.
input:
  files: ["${SOAPMAP_DATA}/azaphenacenes.xyz.gz"]
targets:
  - {name: energy, unit: kJ/mol, extensive: false, baseline: none}
  - {name: mobility, transform: log, unit: cm²/V s, extensive: false, baseline: none}
soap:
  cutoff: 2.5
  n_max: 6
  l_max: 6
  sigma: 0.3
split: {group: none}
kernel: {gamma: 0.03}
model: {active: none, predictor: map}
annotations: [isomer, packing, hydrogen_bonds]
output: {dir: out/azaphenacenes}
