# Conformers of arginine dipeptide, by their energy.
# The paper's protocol: targets as they are, plain random halves, predictions through the map.
input:
  files: ["${SOAPMAP_DATA}/arginine.xyz.gz"]
targets:
  - {name: energy, unit: eV, extensive: false, baseline: none}
soap:
  cutoff: 4.5
  n_max: 6
  l_max: 6
  sigma: 0.3
split: {group: none}
kernel: {gamma: 0.01}
model: {active: none, predictor: map}
annotations:
  - gyration_radius
  - {dihedral: [0, 1, 6, 7], name: omega1} # the two peptide bonds: cis or trans
  - {dihedral: [7, 8, 29, 30], name: omega2}
output: {dir: out/arginine}
