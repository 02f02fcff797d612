rule aggregate:
    input:
        rules.scenarios.output.table,
        pending_chunks,
        unless_fresh=unless_fresh("rates"),
    output:
        rates="results/rates.csv",
        cells=report(
            "results/cells.csv",
            category="Tables",
            caption="../report/cells.rst",
        ),
        designs="results/designs.csv",
        residuals="results/cell-residuals.npz",
        receipt=receipt_path("rates"),
    log:
        "logs/aggregate.log",
    resources:
        mem_mb=MEMORY_MB,
        runtime=RUNTIME_MINUTES,
    params:
        config=run.config,
        chunks=from_run(lambda run: run.chunks),
        key=key("rates"),
    message:
        "Aggregating the counts into rates and cell means"
    script:
        "../../scripts/aggregate.py"


rule audit:
    input:
        rates=rules.aggregate.output.rates,
        cells=rules.aggregate.output.cells,
        residuals=rules.aggregate.output.residuals,
        unless_fresh=unless_fresh("audit"),
    output:
        examples="results/worked-examples.csv",
        claims=report(
            "results/claims.csv",
            category="Tables",
            caption="../report/claims.rst",
        ),
        exceptions="results/claim-exceptions.csv",
        receipt=receipt_path("audit"),
    log:
        "logs/audit.log",
    resources:
        mem_mb=MEMORY_MB,
        runtime=RUNTIME_MINUTES,
    params:
        key=key("audit"),
    message:
        "Checking the worked examples and the paper's claims"
    script:
        "../../scripts/audit.py"
