"""The chunks on disk that could serve a config, and which of their counts may be used."""

import json
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from wanova import files
from wanova.chunks.format import NAME, Chunk, DamagedChunk, Source, describe, stated_source

RECORD = "checked.json"

# For each test that a chunk can serve, its column there.
Columns = dict[str, int]


class Inventory:
    """A chunk that other code or libraries made is in doubt until a sample of it comes out again.

    The record keeps what such checks found: the chunks that passed, and the sources that did not.
    """

    def __init__(self, folder: Path, source: Source, tests: Iterable[str]) -> None:
        self.folder, self.source = folder, source
        self.damaged: dict[str, str] = {}
        self._columns: dict[Chunk, Columns] = {}
        self._record: dict[str, bool] = {}
        self._changed = False
        with suppress(OSError, ValueError, TypeError):  # without a record, the checks are redone
            self._record = dict(json.loads((folder / RECORD).read_bytes()))
        for path in sorted(p for p in folder.glob("*.npz") if NAME.fullmatch(p.name)):
            stated = stated_source(path) or source
            if (stated.seed, stated.draws) != (source.seed, source.draws):
                continue
            try:
                chunk = describe(path.name, path.read_bytes())
            except DamagedChunk as error:
                self.damaged[path.name] = str(error)
                continue
            if (chunk.source.seed, chunk.source.draws) == (source.seed, source.draws):
                self._columns[chunk] = {t: chunk.tests.index(t) for t in tests if t in chunk.tests}

    def _entry(self, subject: str, test: str) -> str:
        return f"{subject} {test} by {self.source.engine}"

    def is_refuted(self, chunk: Chunk, test: str) -> bool:
        return self._record.get(self._entry(chunk.source.prefix, test)) is False

    def is_in_doubt(self, chunk: Chunk, test: str) -> bool:
        passed = self._record.get(self._entry(chunk.name, test)) is True
        return not passed and chunk.source != self.source

    def note(self, chunk: Chunk, test: str, same: bool) -> None:
        """One differing count speaks against all that the same code counted for that test."""
        self._record[self._entry(chunk.name if same else chunk.source.prefix, test)] = same
        self._changed = True

    def holdings(self) -> dict[Chunk, Columns]:
        return {
            chunk: {test: at for test, at in columns.items() if not self.is_refuted(chunk, test)}
            for chunk, columns in self._columns.items()
        }

    def refuted_tests(self) -> set[str]:
        held = self._columns.items()
        return {test for chunk, tests in held for test in tests if self.is_refuted(chunk, test)}

    def new_record(self) -> str | None:
        return json.dumps(self._record, indent=1, sort_keys=True) if self._changed else None


def write_record(folder: Path, record: str) -> None:
    files.write(folder / RECORD, record)
