# The workbooks are not its outputs: Snakemake would delete a user's own copies before a rerun.
rule download:
    input:
        LOCK,
    output:
        touch(".snakemake/wanova/downloaded"),
    log:
        "logs/download.log",
    priority: 2
    localrule: True
    params:
        folder=from_run(lambda run: run.workbook_folder),
        url=from_run(lambda run: run.config.published_url),
    message:
        "Downloading the authors' workbooks"
    script:
        "../../scripts/download.py"


rule compare:
    input:
        from_run(
            lambda run: rules.download.output if absent(run.workbook_folder) else []
        ),
        rates=rules.aggregate.output.rates,
        unless_fresh=unless_fresh("comparison"),
    output:
        table="results/published-comparison.csv",
        receipt=receipt_path("comparison"),
    log:
        "logs/compare.log",
    resources:
        mem_mb=MEMORY_MB,
        runtime=RUNTIME_MINUTES,
    params:
        folder=from_run(lambda run: run.workbook_folder),
        key=key("comparison"),
    message:
        "Comparing our rates with the authors'"
    script:
        "../../scripts/compare.py"
