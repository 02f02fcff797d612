rule scenarios:
    output:
        table="results/scenarios.csv",
    # First, so that the tables' libraries load while the simulation's do.
    priority: 10**9
    params:
        config=run.study,
    message:
        "Listing the scenarios"
    script:
        "../../scripts/scenarios.py"


rule simulate:
    output:
        f"{CHUNKS}/{{chunk}}",
    log:
        "logs/simulate/{chunk}.log",
    wildcard_constraints:
        chunk=r"[\w-]+\.npz",
    priority: from_run(lambda run, chunk: 1 + run.seconds_for(chunk))
    resources:
        runtime=from_run(lambda run, chunk: runtime_minutes(run.plan.pending[chunk])),
    params:
        chunk=from_run(lambda run, chunk: run.plan.pending.get(chunk)),
    message:
        "Simulating {params.chunk}"
    script:
        "../../scripts/simulate.py"
