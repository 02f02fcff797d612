rule scenarios:
    input:
        unless_fresh=unless_fresh("scenarios"),
    output:
        table="results/scenarios.csv",
        receipt=receipt_path("scenarios"),
    log:
        "logs/scenarios.log",
    resources:
        mem_mb=MEMORY_MB,
        runtime=RUNTIME_MINUTES,
    params:
        config=run.config,
        key=key("scenarios"),
    message:
        "Listing the scenarios"
    script:
        "../../scripts/scenarios.py"


rule simulate:
    input:
        rules.scenarios.output.table,
        LOCK,
    output:
        f"{CHUNKS}/{{chunk}}",
    log:
        "logs/simulate/{chunk}.log",
    # Only missing chunks have a rule, so that nothing can rewrite a finished one.
    wildcard_constraints:
        chunk="|".join(map(re.escape, run.plan.pending)) or "none",
    priority: 1
    resources:
        mem_mb=MEMORY_MB,
        runtime=from_run(lambda run, chunk: runtime_minutes(run.plan.pending[chunk])),
    params:
        chunk=from_run(lambda run, chunk: run.plan.pending[chunk]),
    message:
        "Simulating {params.chunk}"
    script:
        "../../scripts/simulate.py"
