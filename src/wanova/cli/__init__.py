"""The `wanova` command, and the only code in the package that knows of Snakemake."""
