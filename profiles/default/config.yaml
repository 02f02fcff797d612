# Snakemake reads this by itself, because it stands beside the Snakefile.

# wanova holds its own lock, which dies with its process, so there is never anything to unlock.
nolock: true
rerun-incomplete: true
# Receipts decide what is stale. Snakemake's other triggers would only redo work needlessly.
rerun-triggers: mtime
# The default scheduler starts a solver before each job.
scheduler: greedy
