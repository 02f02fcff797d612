rule write_report:
    input:
        from_run(receipts_before_report),
        unless_fresh=unless_fresh("report"),
    output:
        page=report(
            "report/index.html", category="Report", caption="../report/page.rst"
        ),
        config="results/config.yaml",
        receipt=receipt_path("report"),
    log:
        "logs/report.log",
    resources:
        mem_mb=MEMORY_MB,
        runtime=RUNTIME_MINUTES,
    params:
        config=run.config,
        root=lambda _: run.root,
        provenance=from_run(lambda run: run.provenance),
        workbooks=from_run(lambda run: run.workbooks),
        key=key("report"),
    message:
        "Writing {output.page}"
    script:
        "../../scripts/report.py"


rule write_archive:
    input:
        receipts=from_run(lambda run: [receipt_path(stage) for stage in run.keys]),
        unless_fresh=unless_fresh("archive"),
    output:
        zip="archive/replication.zip",
        receipt=receipt_path("archive"),
    log:
        "logs/archive.log",
    resources:
        mem_mb=MEMORY_MB,
        runtime=RUNTIME_MINUTES,
    params:
        config=run.config,
        provenance=from_run(lambda run: run.provenance),
        chunks=from_run(lambda run: run.chunks),
        key=key("archive"),
    message:
        "Writing {output.zip}"
    script:
        "../../scripts/archive.py"
