"""Write the archive. Fixed order, dates and modes make the same run give the same bytes."""

import hashlib
import json
import zipfile
from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path

from wanova import project
from wanova.archive.crate import METADATA, crate_metadata
from wanova.archive.manifest import MANIFEST, format_manifest
from wanova.archive.own_sources import with_own_sources
from wanova.archive.pins import LOCK, lock_as_run
from wanova.config.loading import as_yaml
from wanova.config.model import Config
from wanova.files import atomic
from wanova.own_tests.calling import OwnTest
from wanova.report.provenance import Provenance
from wanova.report.rendering import render

FORMAT_VERSION = 1
PROVENANCE = "provenance.json"
RESOLVED_CONFIG = "results/config.yaml"
GUIDE = "REBUILD.txt"
UNIX = 3


def _add(archive: zipfile.ZipFile, name: str, content: bytes) -> tuple[int, str]:
    member = zipfile.ZipInfo(name)  # dated 1980, the earliest that a zip can say
    member.create_system = UNIX
    member.external_attr = (0o100755 if content.startswith(b"#!") else 0o100644) << 16
    archive.writestr(member, content, zipfile.ZIP_DEFLATED, compresslevel=4)
    return len(content), hashlib.sha256(content).hexdigest()


def write_archive(
    path: Path,
    config: Config,
    outputs: Mapping[str, Path],
    provenance: Provenance,
    own_tests: Mapping[str, OwnTest] | None = None,
) -> None:
    """`outputs` are the chunks, tables, figures and report, by their names in the archive."""
    record = {"format_version": FORMAT_VERSION, **asdict(provenance)}
    config, own_sources = with_own_sources(config.portable(), own_tests or {})
    facts = {"pythons": project.python_range(), "has_own_tests": bool(own_sources)}
    members: dict[str, Path | str] = {
        **project.source_files(),
        **outputs,
        **own_sources,
        # The working folder's copy names a user's tests by paths that only this machine has.
        **dict.fromkeys([project.CONFIG.as_posix(), RESOLVED_CONFIG], as_yaml(config)),
        project.STYLE.as_posix(): project.editable(project.STYLE),
        PROVENANCE: json.dumps(record, indent=1),
        GUIDE: render("rebuild.txt.j2", config=config, provenance=provenance, **facts),
        LOCK: lock_as_run(),
    }
    with atomic(path) as partial, zipfile.ZipFile(partial, "w") as archive:
        written = {
            name: _add(archive, name, m.encode() if isinstance(m, str) else m.read_bytes())
            for name, m in sorted(members.items())
        }
        written[METADATA] = _add(archive, METADATA, crate_metadata(written, provenance).encode())
        manifest = format_manifest({name: sha256 for name, (_, sha256) in written.items()})
        _add(archive, MANIFEST, manifest.encode())
