"""Figures and report, with every test, own designs and awkward names."""

import csv
import html
import re
import zipfile

import pytest
from browser import opened
from helpers import Folder, small

from wanova.catalogue.built_in import BUILT_IN
from wanova.config.loading import load
from wanova.design.paper import FIGURES
from wanova.report.page import departures
from wanova.tables.csv import read_table

NAME = "=</script><b>$\\x$ {k} ../é"
CONFIG = small(
    {"size_ratios": [0.5, 1], "sd_ratios": [1, 4]},
    tests=list(BUILT_IN),
    shapes={"name": "_t", "scipy": "t", "parameters": {"df": 5}},
    distributions=["normal", "_t", {"name": NAME, "first": "_t", "last": "chi2"}],
    designs=[
        {"name": NAME, "groups": [{"n": 5, "shape": "chi2"}, {"n": 9, "sd": 3}]},
        {"name": "007", "groups": [{"n": 5, "mean": 2}, {"n": 9, "shape": "_t"}]},
    ],
)


@pytest.fixture(scope="module")
def varied(tmp_path_factory):
    folder = Folder(tmp_path_factory.mktemp("varied"))
    folder.configure(CONFIG).run()
    return folder


def test_every_figure_comes_in_three_formats(varied):
    for name in [*(spec.name for spec in FIGURES), "densities", "heat-map", "designs"]:
        for format, start in {"png": b"\x89PNG", "svg": b"<?xml", "pdf": b"%PDF"}.items():
            assert (varied / f"figures/{name}.{format}").read_bytes().startswith(start)
    assert "has none in cell b" in (varied / "figures/figure-07.svg").read_text("utf-8")


def test_names_stay_text(varied):
    page = (varied / "report/index.html").read_text("utf-8")
    assert NAME not in page
    assert NAME in html.unescape(page)
    with (varied / "results/designs.csv").open(encoding="utf-8") as file:
        assert {row["design"] for row in csv.DictReader(file)} == {"007", f"'{NAME}"}


def test_only_a_changed_config_departs():
    assert departures(load({"chunk_size": 10**5, "published": "here"})) == []
    assert departures(load({"grid": {"sd": 3}})) == [("grid.sd", "3", "2")]


def test_the_page_works_offline_on_a_phone(varied):
    with opened(varied / "report/index.html") as page:
        assert "replications is 3000" in page.inner_text("#departures")
        assert "trimmed means are not" in page.inner_text("#designs")
        assert "differ" in page.inner_text("#trimmed")
        assert page.locator("#figures img").count() == 14
        assert page.locator("#scenario-table tbody tr").count() == 24
        for name, choice in {"Distribution": NAME, "Outcome": "Type I error", "Cell": "f"}.items():
            page.select_option(f"select[name='{name}']", choice)
        cells = page.locator("#scenario-table tbody td").all_inner_texts()
        rates = read_table(varied / "results/rates.csv", alpha=0.05)
        row = rates[
            (rates["distribution"] == NAME) & (rates["cell"] == "f") & (rates["shift"] == 0)
        ]
        assert cells == [NAME, "Type I error", "f", "3", "20", "10", "2", "8"] + [
            f"{rate:.4f}" for rate in row["rate"]
        ]
        targets = page.evaluate("[...document.querySelectorAll('a[href^=\"#\"]')].map(a => a.hash)")
        assert all(page.locator(target).count() == 1 for target in targets)


def test_snakemakes_own_report_has_captions(varied, tmp_path):
    varied.run("--report", tmp_path / "report.zip")
    with zipfile.ZipFile(tmp_path / "report.zip") as report:
        page = report.read("report/report.html").decode()
        assert sum(bool(re.search(r"figure-\d\d.png", name)) for name in report.namelist()) >= 14
    assert "Mean power and consistency of each test at k = 3" in page
