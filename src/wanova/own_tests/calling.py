"""Make a user's function an entry of the catalogue, with every fault named and placed."""

import dis
import inspect
import linecache
import traceback
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from wanova.catalogue.entry import Cost, Test
from wanova.design.groups import Design, describe
from wanova.errors import InputError, suggestion
from wanova.own_tests import loading
from wanova.own_tests.sources import is_beside, read_sources
from wanova.own_tests.watching import files_read_by
from wanova.stats.anova import Floats, Values
from wanova.stats.data_sets import DataSets


class PValues(NamedTuple):
    """A user's p-values take the form of a built-in test's result."""

    p: Floats

    @property
    def statistic(self) -> Floats:
        return self.p

    def rejects(self, alpha: Values) -> Values:
        return self.p < alpha


def _p_values(returned: Any, data_sets: int) -> Floats:
    """Check that these are p-values, or raise a ValueError that says what they are instead."""
    try:
        p = np.asanyarray(returned)
    except (TypeError, ValueError):
        p = np.empty(0, object)
    if p.dtype.kind not in "fiu":
        what = "True or False" if p.dtype.kind == "b" else type(returned).__name__
        raise ValueError(f"returned {what}, not p-values. Return numbers, NaN where undefined")
    if p.shape != (data_sets,):
        raise ValueError(
            f"returned the shape {p.shape}, not ({data_sets},). Return one p for each data set"
        )
    if type(p) is not np.ndarray:
        p = np.ma.filled(p.astype(float), np.nan)
    if np.fmin.reduce(p) < 0 or np.fmax.reduce(p) > 1:
        row = int(((p < 0) | (p > 1)).argmax())
        raise ValueError(f"returned p[{row}] = {float(p[row])!r}, which is outside 0 to 1")
    return np.asarray(p, float)


def _returning_line(function: Callable[..., Any], otherwise: Path) -> tuple[str, int]:
    """Find the line of the function's return statement, or of its head if it has several."""
    if not (code := getattr(inspect.unwrap(function), "__code__", None)):
        return str(otherwise), 1
    steps = [step for step in dis.get_instructions(code) if step.opname.startswith("RETURN")]
    lines = {step.positions.lineno for step in steps if step.positions}
    line = lines.pop() if len(lines) == 1 else None
    return code.co_filename, line or code.co_firstlineno


@dataclass(frozen=True)
class OwnTest:
    """A user's test is described so that it can be sent to a job, which loads its function."""

    name: str
    file: Path
    function: str
    files: tuple[Path, ...] = ()  # all that it consists of
    # Digests of those files, and of its libraries and trial results. Counts of other code are
    # never used; those of another setting are checked first.
    code: str = ""
    setting: str = ""
    reads_scores: bool = False
    cost: Cost = field(default_factory=Cost)
    design_names: Mapping[Design, str] = field(default_factory=dict, repr=False)

    @property
    def key(self) -> str:
        """A chunk stores the test's counts under this name."""
        return f"{self.name}@{self.code}.{self.setting}"

    def _fault(
        self, what: str, line: tuple[str, int] | None, groups: DataSets | None
    ) -> InputError:
        lines = [f"test {self.name!r} {what}."]
        if line:
            linecache.checkcache(line[0])
            lines.append(f"  In {line[0]}, line {line[1]}: {linecache.getline(*line).strip()}")
        if groups is not None:
            name = self.design_names.get(groups.design)
            named = f"the design {name!r}" if name else "the design"
            lines.append(f"  On {groups} of {named} with {describe(groups.design)}.")
        return InputError("\n".join(lines))

    def _raised(self, error: BaseException, groups: DataSets | None = None) -> InputError:
        frames = [(f.filename, f.lineno or 1) for f in traceback.extract_tb(error.__traceback__)]
        own = [frame for frame in frames if is_beside(Path(frame[0]), self.file.parent)]
        what = f"raised {type(error).__name__}: {error}".rstrip(".: ")
        return self._fault(what, own[-1] if own else (str(self.file), 1), groups)

    def check_unchanged(self) -> None:
        if self.code and read_sources(self.file, self.function, self.files).code != self.code:
            raise self._fault("was edited during the run. Run again", None, None)

    def _refuse_unknown_files(self, read: list[Path], groups: DataSets) -> None:
        """Refuse a file that the trial did not meet, since an edit to it would go unnoticed."""
        if not self.code:  # this is the trial
            return
        for path in read:
            if path not in self.files and path.is_relative_to(self.file.parent):
                what = (
                    f"reads {path} only on some data, so an edit to that file would go unnoticed. "
                    f"Read it at the top of {self.file.name}"
                )
                raise self._fault(what, None, groups)

    def _load(self) -> Callable[[DataSets], Any]:
        self.check_unchanged()
        try:
            module = loading.load(self.file)
        except (Exception, SystemExit) as error:
            raise self._raised(error) from error
        if not callable(function := getattr(module, self.function, None)):
            own = [k for k, v in vars(module).items() if inspect.isfunction(v)]
            advice = suggestion(self.function, own) if own else "It defines none."
            raise InputError(
                f"test {self.name!r}: {self.file} has no function {self.function!r}. {advice}"
            )
        return function  # type: ignore[no-any-return]

    def entry(self) -> Test:
        function, folder = self._load(), self.file.parent

        def apply(groups: DataSets) -> PValues:
            try:
                with files_read_by(folder) as read:
                    returned = function(groups)
            except (Exception, SystemExit) as error:
                raise self._raised(error, groups) from error
            self._refuse_unknown_files(read, groups)
            try:
                return PValues(_p_values(returned, len(groups)))
            except ValueError as error:
                line = _returning_line(function, self.file)
                raise self._fault(str(error), line, groups) from None

        return Test(
            self.key,
            self.name,
            apply,
            undefined_where="it returns NaN",
            cost=self.cost,
            needs="scores" if self.reads_scores else "moments",
            in_own_units=True,
        )


def keys_of(tests: Iterable[str], own: Mapping[str, OwnTest]) -> dict[str, str]:
    """Give the name under which a new chunk stores each test's counts."""
    return {test: own[test].key if test in own else test for test in tests}


class Key(NamedTuple):
    """A chunk knows a user's test by its name and two digests, and a built-in one by its id."""

    name: str
    code: str
    setting: str

    @classmethod
    def parse(cls, key: str) -> "Key":
        name, at, digests = key.rpartition("@")
        code, _, setting = digests.partition(".")
        return cls(name, code, setting) if at else cls(key, key, "")

    @property
    def is_own(self) -> bool:
        return bool(self.setting)
