"""Write the record of the default run, from the build in this folder. `make record` runs it."""

import sys
from pathlib import Path

from wanova import files, project
from wanova.config.loading import load
from wanova.errors import InputError
from wanova.published import record, source

try:
    workbooks = Path(load(project.CONFIG).published or source.DOWNLOAD_FOLDER).expanduser()
    files.write(record.PATH, record.make_record(Path("results"), workbooks))
except (InputError, OSError) as error:
    sys.exit(f"wanova: {error}")
print(f"Wrote {record.PATH}")
