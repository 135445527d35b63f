# A map of carbon crystals by their energy: pipeline run examples/carbon/config.yaml
input:
  files: [structures.xyz]
targets:
  - {name: energy_per_atom, unit: eV}
soap: {cutoff: 4.0, n_max: 8, l_max: 6, sigma: 0.3}
annotations: [hybridization, density]
output:
  dir: out
