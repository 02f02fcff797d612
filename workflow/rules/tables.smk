rule aggregate:
    input:
        rules.scenarios.output.table,
        from_run(bridge.chunks_to_wait_for),
    output:
        rates="results/rates.csv",
        cells=report(
            "results/cells.csv",
            category="Tables",
            caption="../report/cells.rst",
        ),
        designs="results/designs.csv",
        residuals="results/cell-residuals.npz",
    params:
        config=run.study,
        chunks=from_run(lambda run: run.plan.chunk_files),
        own_tests=from_run(lambda run: [t.key for t in run.plan.own_tests.values()]),
    message:
        "Aggregating the counts into rates and cell means"
    script:
        "../../scripts/aggregate.py"


rule audit:
    input:
        rates=rules.aggregate.output.rates,
        cells=rules.aggregate.output.cells,
        residuals=rules.aggregate.output.residuals,
    output:
        examples="results/worked-examples.csv",
        claims=report(
            "results/claims.csv",
            category="Tables",
            caption="../report/claims.rst",
        ),
        exceptions="results/claim-exceptions.csv",
    message:
        "Checking the worked examples and the paper's claims"
    script:
        "../../scripts/audit.py"
