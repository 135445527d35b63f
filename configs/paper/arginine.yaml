# Conformers of arginine dipeptide, by their energy.
input:
  files: ["${SOAPMAP_DATA}/arginine.xyz.gz"]
targets:
  - {name: energy, unit: eV}
soap:
  cutoff: 4.5
  n_max: 6
  l_max: 6
  sigma: 0.3
kernel: {gamma: 0.01}
model: {active: none}
annotations:
  - gyration_radius
  - {dihedral: [0, 1, 6, 7], name: omega1} # the two peptide bonds: cis or trans
  - {dihedral: [7, 8, 29, 30], name: omega2}
output: {dir: out/arginine}
