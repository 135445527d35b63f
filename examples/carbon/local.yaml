# A map of the atoms, fitted to the crystals' total energies alone (local from global):
# pipeline run examples/carbon/local.yaml
input:
  files: [structures.xyz]
targets:
  - {name: energy, unit: eV}
samples:
  level: atom
annotations: [hybridization, coordination, bond_angle]
output:
  dir: out/local
