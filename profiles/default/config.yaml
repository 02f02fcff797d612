# Snakemake reads this by itself, because it stands beside the Snakefile. A run that misses it is
# only a little slower: the default scheduler starts a solver before each job.
scheduler: greedy
