rule figures:
    input:
        cells=rules.aggregate.output.cells,
        unless_fresh=unless_fresh("figures"),
    output:
        [
            path
            for spec in FIGURES
            for path in figure_files(
                spec.name, "Figures 1–14", spec.outcome, spec.subject
            )
        ],
        receipt=receipt_path("figures"),
    log:
        "logs/figures.log",
    # The longest jobs start first, so that no core is left alone at the end.
    priority: 2
    resources:
        mem_mb=MEMORY_MB,
        runtime=RUNTIME_MINUTES,
    params:
        config=run.config,
        style=run.style,
        k=run.config.figures.groups,
        folder=lambda _, output: Path(output[0]).parent,
        key=key("figures"),
    message:
        "Drawing Figures 1–14"
    script:
        "../../scripts/figures.py"


rule supplement:
    input:
        cells=rules.aggregate.output.cells,
        unless_fresh=unless_fresh("supplement-k{k}"),
    output:
        report(
            directory("figures/supplement/k{k}"),
            patterns=["{name}.png"],
            category="Supplement",
            subcategory="k = {k}",
            caption="../report/supplement.rst",
            labels={"figure": "{name}"},
        ),
        receipt=receipt_path("supplement-k{k}"),
    log:
        "logs/supplement-k{k}.log",
    wildcard_constraints:
        k=r"\d+",
    priority: 1
    resources:
        mem_mb=MEMORY_MB,
        runtime=RUNTIME_MINUTES,
    params:
        config=run.config,
        style=run.style,
        k=lambda wildcards: int(wildcards.k),
        folder=lambda _, output: Path(output[0]),
        key=key("supplement-k{k}"),
    message:
        "Drawing the figures for k = {wildcards.k}"
    script:
        "../../scripts/figures.py"


rule heat_map:
    input:
        rates=rules.aggregate.output.rates,
        unless_fresh=unless_fresh("heat-map"),
    output:
        figure_files("heat-map", "More figures", "heat-map", "Every scenario"),
        receipt=receipt_path("heat-map"),
    log:
        "logs/heat-map.log",
    resources:
        mem_mb=MEMORY_MB,
        runtime=RUNTIME_MINUTES,
    params:
        config=run.config,
        style=run.style,
        key=key("heat-map"),
    message:
        "Drawing every scenario's Type I error"
    script:
        "../../scripts/heat_map.py"


rule densities:
    input:
        unless_fresh=unless_fresh("densities"),
    output:
        figure_files("densities", "More figures", "densities", "The shapes"),
        receipt=receipt_path("densities"),
    log:
        "logs/densities.log",
    resources:
        mem_mb=MEMORY_MB,
        runtime=RUNTIME_MINUTES,
    params:
        config=run.config,
        style=run.style,
        key=key("densities"),
    message:
        "Drawing the densities"
    script:
        "../../scripts/densities.py"


rule designs:
    input:
        designs=rules.aggregate.output.designs,
        unless_fresh=unless_fresh("designs"),
    output:
        figure_files("designs", "More figures", "designs", "Your designs"),
        receipt=receipt_path("designs"),
    log:
        "logs/designs.log",
    resources:
        mem_mb=MEMORY_MB,
        runtime=RUNTIME_MINUTES,
    params:
        config=run.config,
        style=run.style,
        key=key("designs"),
    message:
        "Drawing your designs"
    script:
        "../../scripts/designs.py"


rule agreement:
    input:
        comparison=rules.compare.output.table,
        unless_fresh=unless_fresh("agreement"),
    output:
        rates=figure_files("published-rates", "More figures", "agreement", "Rates"),
        z=figure_files("published-z", "More figures", "agreement", "The spread of z"),
        receipt=receipt_path("agreement"),
    log:
        "logs/agreement.log",
    resources:
        mem_mb=MEMORY_MB,
        runtime=RUNTIME_MINUTES,
    params:
        style=run.style,
        key=key("agreement"),
    message:
        "Drawing the comparison with the authors' rates"
    script:
        "../../scripts/agreement.py"
