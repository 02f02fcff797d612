"""Import a user's file, and the modules beside it, from their source as it is now."""

import sys
from collections.abc import Sequence
from importlib.abc import MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from types import CodeType, ModuleType

from wanova.own_tests.sources import is_beside

MODULE = "wanova_own_test"


class _SourceLoader(SourceFileLoader):
    """Ignore cached bytecode, which goes by a file's size and time and can miss an edit."""

    def get_code(self, fullname: str) -> CodeType:
        return compile(self.get_data(self.path), self.path, "exec", dont_inherit=True)


class _FolderFinder(MetaPathFinder):
    """Find the modules in a test's folder, and remember their names."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.imported: list[str] = []

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        places = list(path or [str(self.folder)])
        if name in sys.stdlib_module_names or not is_beside(Path(places[0]), self.folder):
            return None
        spec = PathFinder.find_spec(name, places)
        if spec is None or (spec.origin is None and PathFinder.find_spec(name)):
            return None  # a bare folder gives way to an installed package of its name
        if isinstance(spec.loader, SourceFileLoader):
            spec.loader = _SourceLoader(name, spec.loader.path)
        self.imported.append(name)
        return spec


def load(file: Path) -> ModuleType:
    """Import the file in place of any test before it, whose modules may have the same names."""
    for earlier in [finder for finder in sys.meta_path if isinstance(finder, _FolderFinder)]:
        sys.meta_path.remove(earlier)
        for name in earlier.imported:
            sys.modules.pop(name, None)
    PathFinder.invalidate_caches()
    sys.meta_path.insert(0, _FolderFinder(file.parent))
    loader = _SourceLoader(MODULE, str(file))
    spec = spec_from_file_location(MODULE, file, loader=loader)
    assert spec
    sys.modules[MODULE] = module = module_from_spec(spec)
    loader.exec_module(module)
    return module
