# The Si sites of those frameworks, by their share of the energy and volume (local from global).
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
samples: {level: atom, limit: 10968}
split: {group: none}
kernel: {additive: true}
model: {active: none, predictor: map}
annotations: [bond_angle]
output: {dir: out/zeolites-local}
