# The Si sites of those frameworks, by their share of the energy and volume (local from global).
input:
  files: ["${SOAPMAP_DATA}/zeolites.xyz.gz"]
targets:
  - {name: energy_per_si, unit: kJ/mol}
  - {name: volume_per_si, unit: Å³}
soap:
  centers: [Si]
  cutoff: 6.0
  n_max: 8
  l_max: 6
  sigma: 0.3
  radial_scaling: {rate: 1, scale: 3.0, exponent: 4}
samples: {level: atom, limit: 10968}
kernel: {additive: true, gamma: 0.2}
model: {partition_regularization: 1, regularization: 1.0e-4, active: none}
annotations: [bond_angle]
output: {dir: out/zeolites-local}
