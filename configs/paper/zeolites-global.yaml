# Hypothetical zeolite frameworks, by their energy and volume.
# The paper's protocol: targets as they are, plain random halves, predictions through the map.
input:
  files: ["${SOAPMAP_DATA}/zeolites.xyz.gz"]
targets:
  - {name: energy_per_si, unit: kJ/mol, extensive: false, baseline: none}
  - {name: volume_per_si, unit: Å³, extensive: false, baseline: none}
soap:
  centers: [Si]
  cutoff: 6.0
  n_max: 8
  l_max: 6
  sigma: 0.3
  radial_scaling: {rate: 1, scale: 3.0, exponent: 4}
split: {group: none}
kernel: {additive: true, gamma: 0.3}
model: {active: none, predictor: map}
annotations: [density, n_atoms]
output: {dir: out/zeolites-global}
