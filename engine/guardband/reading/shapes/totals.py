"""Totals, means and the like in a table with one result a row."""

from guardband.quantities.notation import is_blank
from guardband.reading.meaning.columns import LIMIT_FIELDS, Columns
from guardband.reading.shapes.choosing import dittos
from guardband.reading.shapes.margins import is_summary, label_of


class Totals:
    """Such a row names no parameter. With a limit of its own, or of the specification, it is a result all the same."""

    def __init__(self, columns: Columns) -> None:
        self.parameter, self.samples = columns.at("parameter"), columns.found.get("sample", [])
        self.limits = [at for name in LIMIT_FIELDS for at in columns.found.get(name, ())]
        self.knows = columns.expected.knows

    def _label(self, cells: list[str]) -> str:
        label = label_of(cells) if self.parameter is None or not cells[self.parameter].strip() else ""
        return label if label[:1].isalpha() and is_summary(label) else ""

    def aside(self, cells: list[str]) -> str:
        label = self._label(cells)
        has_limit = any(not is_blank(cells[at].strip()) for at in self.limits) or self.knows(label)
        return "summary" if label and not has_limit else ""

    def restated(self, cells: list[str]) -> list[str]:
        """`Total` in place of the sample's name is a parameter of the sample above."""
        label = "" if self.parameter is None else self._label(cells)
        if not label or self.parameter is None:
            return cells
        cells = list(cells)
        cells[self.parameter] = label
        for at in self.samples:
            cells[at] = min(dittos()) if cells[at].strip() in ("", label) else cells[at]
        return cells
