# Small organic molecules, by twelve properties at once, on 2 axes.
input:
  files: ["${SOAPMAP_DATA}/qm9.xyz.gz"]
targets:
  - {name: mu, unit: D}
  - {name: alpha, unit: bohr³}
  - {name: homo, unit: Ha}
  - {name: lumo, unit: Ha}
  - {name: gap, unit: Ha}
  - {name: r2, unit: bohr²}
  - {name: zpve, unit: Ha}
  - {name: U0, unit: Ha}
  - {name: U, unit: Ha}
  - {name: H, unit: Ha}
  - {name: G, unit: Ha}
  - {name: Cv, unit: cal/mol K}
soap:
  cutoff: 3.5
  n_max: 6
  l_max: 4
  sigma: 0.3
  radial_scaling: {rate: 1, scale: 2.0, exponent: 4}
samples: {pooling: sum}
kernel: {gamma: 0.01}
model: {components: 2, active: none}
annotations: [unsaturation, formula, n_atoms]
output: {dir: out/qm9-2}
