# A folder of CIFs, with their properties in a spreadsheet: pipeline run examples/cifs/config.yaml
input:
  files: [structures]
  table: {file: energies.csv, key: name} # the column `name` holds the file names
targets:
  - {name: energy_per_atom, unit: eV}
split: {folds: 5} # 45 structures are too few to hold half of them out
annotations: [lattice, formula, density] # `lattice` is a column of the table
