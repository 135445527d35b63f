# Atoms of organic crystals, by their NMR chemical shielding.
# For the sparse demonstration, add --set model.active=50.
# The paper's protocol: targets as they are, plain random halves, predictions through the map.
input:
  files: ["${SOAPMAP_DATA}/csd1000r.xyz.gz"]
targets:
  - {name: CS_local, unit: ppm, extensive: false, baseline: none}
soap:
  cutoff: 3.5
  n_max: 6
  l_max: 4
  sigma: 0.3
  radial_scaling: {rate: 1, scale: 2.5, exponent: 4}
samples: {level: atom, limit: 25600}
split:
  group: none
  by: sample # as in the paper; `structure` keeps the symmetry copies of an atom on one side
kernel: {gamma: 0.3}
model: {regularization: 1.0e-3, active: none, predictor: map}
annotations: [coordination, hybridization]
output: {dir: out/csd1000r}
