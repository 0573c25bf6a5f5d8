"""The sheets of a workbook, for callers that treat text apart."""

from pathlib import Path

from guardband.reading.formats.files import grids_of
from guardband.reading.formats.grid import Grid
from guardband.reading.formats.signatures import kind_of


def workbook_grids(path: Path, name: str) -> list[Grid] | None:
    return None if kind_of(path) == "text" else grids_of(path, name, [])
