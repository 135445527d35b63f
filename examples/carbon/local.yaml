# A map of the atoms, fitted to the crystals' total energies alone (local from global):
# pipeline run examples/carbon/local.yaml
input:
  files: [structures.xyz]
targets:
  - {name: energy, unit: eV}
soap: {cutoff: 4.0, n_max: 8, l_max: 6, sigma: 0.3}
samples:
  level: atom
  pooling: sum # the energy is a total, so the atoms' contributions add up to it
annotations: [hybridization, coordination, bond_angle]
output:
  dir: out/local
