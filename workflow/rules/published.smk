# The workbooks are not its outputs: Snakemake would delete a user's own copies before a rerun.
rule download:
    output:
        touch(".snakemake/wanova/downloaded"),
    priority: 10**9
    localrule: True
    params:
        folder=run.workbook_folder,
        url=lambda _: run.config.published_url,
    message:
        "Downloading the authors' workbooks"
    script:
        "../../scripts/download.py"


rule compare:
    input:
        from_run(lambda run: rules.download.output if run.lacks_workbooks else []),
        rates=rules.aggregate.output.rates,
    output:
        table="results/published-comparison.csv",
    params:
        folder=run.workbook_folder,
        checksums=from_run(lambda run: run.workbooks),
    message:
        "Comparing our rates with the authors'"
    script:
        "../../scripts/compare.py"
