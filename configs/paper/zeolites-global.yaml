# Hypothetical zeolite frameworks, by their energy and volume.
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
kernel: {additive: true, gamma: 0.3}
model: {active: none}
annotations: [density, n_atoms]
output: {dir: out/zeolites-global}
