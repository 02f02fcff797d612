rule figures:
    input:
        cells=rules.aggregate.output.cells,
    output:
        [
            path
            for spec in FIGURES
            for path in figure_files(
                spec.name, "Figures 1–14", spec.outcome, spec.subject
            )
        ],
    # The longest jobs start first, so that no core is left alone at the end.
    priority: len(FIGURES)
    params:
        config=run.shown,
        style=run.style,
        k=run.config.figures.groups,
        folder=lambda _, output: Path(output[0]).parent,
    message:
        "Drawing Figures 1–14"
    script:
        "../../scripts/figures.py"


rule supplement:
    input:
        cells=rules.aggregate.output.cells,
    output:
        report(
            directory("figures/supplement/k{k}"),
            patterns=["{name}.png"],
            category="Supplement",
            subcategory="k = {k}",
            caption="../report/supplement.rst",
            labels={"figure": "{name}"},
        ),
    priority: lambda wildcards: len(figures_for(int(wildcards.k), run.config))
    params:
        config=run.shown,
        style=run.style,
        k=lambda wildcards: int(wildcards.k),
        folder=lambda _, output: Path(output[0]),
    message:
        "Drawing the figures for k = {wildcards.k}"
    script:
        "../../scripts/figures.py"


rule heat_map:
    input:
        rates=rules.aggregate.output.rates,
    output:
        figure_files("heat-map", "More figures", "heat-map", "Every scenario"),
    params:
        config=run.shown,
        style=run.style,
    message:
        "Drawing every scenario's Type I error"
    script:
        "../../scripts/heat_map.py"


rule densities:
    output:
        figure_files("densities", "More figures", "densities", "The shapes"),
    params:
        shapes=run.config.named_shapes(),
        style=run.style,
    message:
        "Drawing the densities"
    script:
        "../../scripts/densities.py"


rule designs:
    input:
        designs=rules.aggregate.output.designs,
    output:
        figure_files("designs", "More figures", "designs", "Your designs"),
    params:
        config=run.shown,
        style=run.style,
    message:
        "Drawing your designs"
    script:
        "../../scripts/designs.py"


rule agreement:
    input:
        comparison=rules.compare.output.table,
    output:
        rates=figure_files("published-rates", "More figures", "agreement", "Rates"),
        z=figure_files("published-z", "More figures", "agreement", "The spread of z"),
    params:
        style=run.style,
    message:
        "Drawing the comparison with the authors' rates"
    script:
        "../../scripts/agreement.py"
