# snakemake --profile workflow/profiles/slurm; see docs/clusters.md.
executor: slurm
jobs: 64
latency-wait: 60
retries: 1
# Set these where your cluster has no defaults:
# default-resources:
#   slurm_account: your-account
#   slurm_partition: your-partition
