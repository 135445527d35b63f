# Carbon crystals from a random search at 10 GPa, by their energy.
# The paper's protocol: targets as they are, plain random halves, predictions through the map.
input:
  files: ["${SOAPMAP_DATA}/carbon.xyz.gz"]
targets:
  - {name: energy_per_atom, unit: eV, extensive: false, baseline: none}
soap:
  cutoff: 4.0
  n_max: 8
  l_max: 6
  sigma: 0.3
  radial_scaling: {rate: 1, scale: 2.0, exponent: 4}
split: {group: none}
kernel: {gamma: 0.01}
model: {active: none, predictor: map}
annotations: [hybridization, density]
output: {dir: out/carbon}
