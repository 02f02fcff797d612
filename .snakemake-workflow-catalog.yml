usage:
  mandatory-flags:
    desc: >-
      The Snakefile imports the wanova package, so install it beside Snakemake first, with pip and
      this repository's git URL. No flag is needed.
    flags: ""
  software-stack-deployment:
    conda: false
    singularity: false
    singularity+conda: false
  report: true
