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
from wanova.config.loading import as_yaml
from wanova.config.model import Config
from wanova.files import atomic
from wanova.report.provenance import Provenance
from wanova.report.rendering import render

FORMAT_VERSION = 1
PROVENANCE = "provenance.json"
GUIDE = "REBUILD.txt"
UNIX = 3


def _add(archive: zipfile.ZipFile, name: str, content: bytes) -> tuple[int, str]:
    member = zipfile.ZipInfo(name)  # dated 1980, the earliest that a zip can say
    member.create_system = UNIX
    member.external_attr = (0o100755 if content.startswith(b"#!") else 0o100644) << 16
    archive.writestr(member, content, zipfile.ZIP_DEFLATED, compresslevel=4)
    return len(content), hashlib.sha256(content).hexdigest()


def write_archive(
    path: Path, config: Config, outputs: Mapping[str, Path], provenance: Provenance
) -> None:
    """`outputs` are the chunks, tables, figures and report, by their names in the archive."""
    record = {"format_version": FORMAT_VERSION, **asdict(provenance)}
    members: dict[str, Path | str] = {
        **project.source_files(),
        **outputs,
        project.CONFIG.as_posix(): as_yaml(config.portable()),
        project.STYLE.as_posix(): project.editable(project.STYLE),
        PROVENANCE: json.dumps(record, indent=1),
        GUIDE: render("rebuild.txt.j2", config=config, provenance=provenance),
    }
    with atomic(path) as partial, zipfile.ZipFile(partial, "w") as archive:
        written = {
            name: _add(archive, name, m.encode() if isinstance(m, str) else m.read_bytes())
            for name, m in sorted(members.items())
        }
        written[METADATA] = _add(archive, METADATA, crate_metadata(written, provenance).encode())
        manifest = format_manifest({name: sha256 for name, (_, sha256) in written.items()})
        _add(archive, MANIFEST, manifest.encode())
