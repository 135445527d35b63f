# A map of carbon crystals by their energy: pipeline run examples/carbon/config.yaml
input:
  files: [structures.xyz]
targets:
  - {name: energy_per_atom, unit: eV}
annotations: [hybridization, density] # further columns to colour the map by
