# snakemake --snakefile workflow/Snakefile --profile workflow/profiles/slurm --config config=my.yaml
executor: slurm
jobs: 100
keep-going: true # a lost job does not stop the other shards
rerun-incomplete: true
latency-wait: 60 # seconds for a shared file system to show a new file
default-resources:
  mem_mb: 8000
  runtime: 240 # minutes
  # slurm_account: my-project
  # slurm_partition: standard
