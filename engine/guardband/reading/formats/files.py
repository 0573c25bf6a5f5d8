"""Any file as grids."""

from pathlib import Path

from guardband.messages import Message
from guardband.reading.formats.delimited import text_grids
from guardband.reading.formats.encodings import detect_encoding
from guardband.reading.formats.grid import Grid
from guardband.reading.formats.workbooks import workbook_grids
from guardband.storage import cannot_read


def grids_of(
    path: Path, name: str, notices: list[Message], *, encoding: str | None = None, separator: str | None = None
) -> list[Grid]:
    """A grid for each sheet of a workbook, or for each separator that text may have. The file's name tells nothing."""
    try:
        grids = workbook_grids(path, name)
        if grids is None:
            return text_grids(path, name, detect_encoding(path, name, encoding, notices), separator)
    except OSError as error:
        raise cannot_read(path, error) from None
    return grids
