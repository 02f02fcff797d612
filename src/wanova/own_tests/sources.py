"""Which source a user's test consists of. It is read here, and never run."""

import ast
import site
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from wanova import files, project
from wanova.errors import InputError

# With one of these, code can reach a function without naming it.
_DYNAMIC = {"globals", "locals", "vars", "eval", "exec", "getattr", "__dict__", "modules"}
_INSTALLED = (project.PACKAGE, Path(ast.__file__).parent, *map(Path, site.getsitepackages()))


class Sources(NamedTuple):
    modules: list[Path]
    code: str  # a digest of what the function can reach; comments and layout play no part
    libraries: list[str]  # imported from elsewhere
    reads_scores: bool


def is_installed(path: Path) -> bool:
    return any(map(path.is_relative_to, _INSTALLED))


def is_beside(path: Path, folder: Path) -> bool:
    """Within the test's folder, and neither hidden nor installed there."""
    return (
        path.is_relative_to(folder)
        and not any(p.startswith(".") or p == "__pycache__" for p in path.relative_to(folder).parts)
        and not is_installed(path)
    )


def _parse(path: Path) -> ast.Module:
    try:
        return ast.parse(path.read_bytes(), path.name)
    except OSError as error:
        advice = "`file` is relative to the config file, or with --config to the working folder."
        raise InputError(f"{path}: {error.strerror}. {advice}") from None
    except (SyntaxError, ValueError) as error:
        raise InputError(f"{path} is not valid Python: {error}.") from None


def _words(nodes: Iterable[ast.AST]) -> set[str]:
    """Every name, attribute and string."""
    return {
        value
        for top in nodes
        for node in ast.walk(top)
        for _, value in ast.iter_fields(node)
        if isinstance(value, str)
    }


def _without_other_functions(module: ast.Module, function: str) -> ast.Module:
    """So that an edit to one test in a file leaves the file's other tests alone."""
    spare = [n for n in module.body if isinstance(n, ast.FunctionDef) and not n.decorator_list]
    while True:
        kept = [node for node in module.body if node not in spare]
        used = {function, *_words(kept)}
        if used & _DYNAMIC:
            return module
        if not any(node.name in used for node in spare):
            return ast.Module(kept, [])
        spare = [node for node in spare if node.name not in used]


def _imports(module: ast.Module, package: tuple[str, ...]) -> Iterator[tuple[str, ...]]:
    for node in ast.walk(module):
        if isinstance(node, ast.Import):
            yield from (tuple(alias.name.split(".")) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) + 1 - node.level] if node.level else ()
            parent = (*base, *(node.module.split(".") if node.module else ()))
            yield from ((*parent, alias.name) for alias in node.names)


def _files_of(name: tuple[str, ...], folder: Path) -> list[Path]:
    """The module's file and its packages', where they lie beside the test."""
    places = [folder.joinpath(*name[:end]) for end in range(1, len(name) + 1)]
    found = [p for place in places for p in (place / "__init__.py", Path(f"{place}.py"))]
    return [path for path in found if path.is_file() and is_beside(path, folder)]


def read_sources(file: Path, function: str, opened: Iterable[Path] = ()) -> Sources:
    """`opened` are further files that the test was seen to read."""
    folder, libraries = file.parent, set()
    trees = {file: _without_other_functions(_parse(file), function)}
    waiting = [file]

    def include(path: Path) -> None:
        # A module that imports the test's file may call any function in it.
        if path not in trees or (path == file and file not in included):
            trees[path] = _parse(path)
            included.add(path)
            waiting.append(path)

    included: set[Path] = set()
    data = {path for path in opened if path.suffix != ".py"}
    for path in set(opened) - data - {file}:
        include(path)
    while waiting:
        path = waiting.pop()
        for name in _imports(trees[path], path.parent.relative_to(folder).parts):
            if name[0] not in sys.stdlib_module_names:
                beside = _files_of(name, folder)
                libraries |= set() if beside else {name[0]}
                for each in beside:
                    include(each)
    contents = {path: ast.unparse(tree) for path, tree in trees.items()}
    contents |= {path: files.checksum(path) if path.is_file() else "" for path in data}
    # By content alone, so that their place may change.
    elsewhere = sorted(contents.pop(path) for path in data if not path.is_relative_to(folder))
    main = contents.pop(file)
    others = {path.relative_to(folder).as_posix(): text for path, text in contents.items()}
    code = files.digest(function, main, others, *elsewhere)[:16]
    return Sources(sorted(trees), code, sorted(libraries), "scores" in _words(trees.values()))
