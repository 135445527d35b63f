# Carbon crystals from a random search at 10 GPa, by their energy.
input:
  files: ["${SOAPMAP_DATA}/carbon.xyz.gz"]
targets:
  - {name: energy_per_atom, unit: eV}
soap:
  cutoff: 4.0
  n_max: 8
  l_max: 6
  sigma: 0.3
  radial_scaling: {rate: 1, scale: 2.0, exponent: 4}
kernel: {gamma: 0.01}
model: {active: none}
annotations: [hybridization, density]
output: {dir: out/carbon}
