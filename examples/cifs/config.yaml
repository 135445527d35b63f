# A folder of CIFs, with their properties in a spreadsheet: pipeline run examples/cifs/config.yaml
input:
  files: [structures]
  table: {file: energies.csv, key: name} # the column `name` holds the file names
targets:
  - {name: energy_per_atom, unit: eV}
soap: {cutoff: 4.0, n_max: 4, l_max: 4, sigma: 0.5}
split: {test_fraction: 0.25}
annotations: [lattice, formula, density] # `lattice` is a column of the table
output:
  dir: out
