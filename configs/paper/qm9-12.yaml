# Small organic molecules, by twelve properties at once, on 12 axes.
# The paper's protocol: targets as they are, plain random halves, predictions through the map.
input:
  files: ["${SOAPMAP_DATA}/qm9.xyz.gz"]
targets:
  - {name: mu, unit: D, extensive: false, baseline: none}
  - {name: alpha, unit: bohr³, extensive: false, baseline: none}
  - {name: homo, unit: Ha, extensive: false, baseline: none}
  - {name: lumo, unit: Ha, extensive: false, baseline: none}
  - {name: gap, unit: Ha, extensive: false, baseline: none}
  - {name: r2, unit: bohr², extensive: false, baseline: none}
  - {name: zpve, unit: Ha, extensive: false, baseline: none}
  - {name: U0, unit: Ha, extensive: false, baseline: none}
  - {name: U, unit: Ha, extensive: false, baseline: none}
  - {name: H, unit: Ha, extensive: false, baseline: none}
  - {name: G, unit: Ha, extensive: false, baseline: none}
  - {name: Cv, unit: cal/mol K, extensive: false, baseline: none}
soap:
  cutoff: 3.5
  n_max: 6
  l_max: 4
  sigma: 0.3
  radial_scaling: {rate: 1, scale: 2.0, exponent: 4}
samples: {pooling: sum}
split: {group: none}
kernel: {gamma: 0.01}
model: {components: 12, active: none, predictor: map}
annotations: [unsaturation, formula, n_atoms]
output: {dir: out/qm9-12}
