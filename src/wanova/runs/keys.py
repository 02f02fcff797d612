"""Each stage's key: a digest of the settings, code and libraries that decide its outputs."""

from collections.abc import Mapping
from dataclasses import asdict
from functools import cache
from importlib.metadata import version

from wanova import files, project
from wanova.config.model import Config
from wanova.config.style import Style
from wanova.figures.selection import supplement_groups
from wanova.report.provenance import Provenance

# A subpackage imports only from those before it; a test holds them to that.
LAYERS = (
    *("design", "stats", "catalogue", "config", "scenarios", "engine", "chunks", "tables"),
    *("published", "audit", "figures", "report", "archive", "runs"),
    *("reading", "advice", "cli"),
)


@cache
def _folder(name: str) -> str:
    return files.source_digest(sorted((project.PACKAGE / name).glob("[!.]*.py")))


def _code(layer: str, script: str) -> list[str]:
    """The script, and every module that it can reach."""
    reachable = ("", *LAYERS[: LAYERS.index(layer) + 1])
    return [*map(_folder, reachable), files.source_digest([project.ROOT / "scripts" / script])]


def stage_keys(
    config: Config, style: Style, provenance: Provenance, workbooks: Mapping[str, str] | None
) -> dict[str, str]:
    """For every stage that this config has, bar the archive. `workbooks` are their checksums."""
    digest, versions = files.digest, provenance.versions
    study = [config.study(), provenance.engine, versions["pandas"]]
    drawing = [style.model_dump(), versions["matplotlib"], versions["seaborn"]]
    rates = digest(study, _code("tables", "aggregate.py"))
    shown = [rates, drawing, config.figures.alpha]
    keys = {
        "scenarios": digest(study, _code("tables", "scenarios.py")),
        "rates": rates,
        "audit": digest(rates, _code("audit", "audit.py")),
        "densities": digest(config.named_shapes(), drawing, _code("figures", "densities.py")),
        "figures": digest(shown, config.figures.groups, _code("figures", "figures.py")),
        "heat-map": digest(shown, _code("figures", "heat_map.py")),
    }
    for k in supplement_groups(config):
        keys[f"supplement-k{k}"] = digest(shown, k, _code("figures", "figures.py"))
    if config.designs:
        keys["designs"] = digest(shown, _code("figures", "designs.py"))
    if workbooks:
        compared = digest(rates, workbooks, version("openpyxl"), _code("published", "compare.py"))
        keys["comparison"] = compared
        keys["agreement"] = digest(compared, drawing, _code("figures", "agreement.py"))
    templates = files.source_digest(sorted(project.TEMPLATES.rglob("[!.]*.*")))
    keys["report"] = digest(
        keys, config.chunk_size, asdict(provenance), templates, _code("report", "report.py")
    )
    return keys


def archive_key(report_key: str, chunks: list[str]) -> str:
    sources = [*project.source_files().items(), ("style", project.editable(project.STYLE))]
    return files.digest(report_key, chunks, {name: files.checksum(path) for name, path in sources})
