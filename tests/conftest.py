import os
import shutil

import pytest
from helpers import SHARED, SMALL, Folder
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")
# `make test CONFIG=...` must not reach the runs that the tests start.
os.environ.pop("WANOVA_CONFIG", None)
# The tests start hundreds of processes, which should not each compile their imports.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)


@pytest.fixture(scope="session")
def shared():
    if not SHARED.is_dir():
        pytest.skip("../shared, with the published and reference values, is absent")
    return SHARED


@pytest.fixture
def folder(tmp_path):
    """An empty working folder, under a path with a space and an accent."""
    return Folder(tmp_path / "étude one")


@pytest.fixture(scope="session")
def built_once(tmp_path_factory):
    folder = Folder(tmp_path_factory.mktemp("built") / "étude one")
    folder.configure(SMALL).run()
    return folder


@pytest.fixture
def built(built_once, tmp_path):
    """A finished build of the small config, moved elsewhere and without `.snakemake/`."""
    ignored = shutil.ignore_patterns(".snakemake")
    return Folder(shutil.copytree(built_once.path, tmp_path / "moved é", ignore=ignored))
