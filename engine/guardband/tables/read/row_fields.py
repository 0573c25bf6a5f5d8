"""Reading a row's fields into quantities, with the units that they are written in."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from guardband.base.problems import Unreadable
from guardband.base.vocabulary import regex
from guardband.core.quantities import units
from guardband.core.quantities.exact import EXACT, ZERO, shift, tidy
from guardband.core.quantities.measurement import ABOVE, BELOW, Limit, MeasuringRange, Uncertainty
from guardband.core.quantities.notation import is_blank, read_number, read_result, read_uncertainty
from guardband.core.quantities.numerals import Marks
from guardband.tables.headers import POINT_FIELDS, Header, read_header
from guardband.tables.layout import Layout
from guardband.tables.read.agreement import in_field, one_unit
from guardband.tables.read.directions import symmetric
from guardband.tables.read.flags import Flag, Marking, marking_of
from guardband.tables.read.limit_cells import limit_in

_SIGNS = {"loq": BELOW, "detection_limit": BELOW, "ulq": ABOVE}
_RELATIVE = r"% ?\(?@signs.relative\.?\)?$"
_NO_HINT = Header()


class Coverage(NamedTuple):
    """What a row says of all its uncertainties."""

    relative: bool
    k: Decimal | None
    dof: Decimal | None


@dataclass(frozen=True, eq=False)
class Fields:
    """The texts of one row, or of one entry of a specification, by field; and its `cells` by other headers.

    With `calibration`, the result is an instrument's error.
    """

    texts: Mapping[str, str]
    marks: Marks
    layout: Layout = field(default_factory=Layout)
    hints: Mapping[str, Header] = field(default_factory=dict)
    cells: Mapping[str, str] = field(default_factory=dict)
    cell_units: Mapping[str, str] = field(default_factory=dict)
    calibration: bool = False
    flags: tuple[Flag, ...] = ()

    def __getitem__(self, name: str) -> str:
        return self.texts.get(name, "")

    def hint(self, name: str) -> Header:
        """What the field's header says, and the column of its unit if it has one."""
        hint, unit = self.hints.get(name, _NO_HINT), "" if name == "limit" else self[f"{name}_unit"]
        if is_blank(unit):
            return hint
        said = read_header(f"[{unit}]")
        with in_field(name):
            unit = one_unit(hint.unit, said.unit if said.unit or said.basis else unit)
        return hint._replace(unit=unit, percent=hint.percent or said.percent, basis=said.basis or hint.basis)

    @cached_property
    def unit(self) -> str:
        """The unit that may follow the result in its cell, even if it is no known one."""
        return self["unit"] or self.hint("result").unit

    def cell(self, header: str) -> str:
        if header not in self.cells:
            raise Unreadable("notation.column_missing", header=header)
        return self.cells[header]

    def unmarked(self, text: str) -> str:
        """Without a footnote mark that the layout has named."""
        for mark in self.layout.footnotes:
            if text.endswith(mark) and ("(" in mark or text.count("(") < text.count(")") or ")" not in mark):
                return text.removesuffix(mark).strip()
        return text

    def positive(self, name: str) -> Decimal | None:
        if is_blank(text := self[name]) or (name == "dof" and text.lower() in ("inf", "∞")):
            return None
        with in_field(name):
            # Nobody has a coverage factor of 1962.
            number = read_number(text) if name == "k" else read_number(text, self.marks)
            if number <= 0:
                raise Unreadable("notation.not_positive", text=text)
        return number

    @cached_property
    def coverage(self) -> Coverage:
        relative, kind = False, self["uncertainty_kind"]
        factors = [self.positive("k"), self.hint("uncertainty").k or self.hint("result").k]
        if kind in self.layout.uncertainty_kinds:
            relative, k = self.layout.uncertainty_kinds[kind]
            factors.append(k)
        given = list(dict.fromkeys(k for k in factors if k is not None))
        if 0 in given:
            raise Unreadable("notation.not_positive", field="uncertainty", text="k = 0")
        if given[1:]:
            raise Unreadable("notation.k_differs", field="k", first=given[0], second=given[1])
        return Coverage(relative, given[0] if given else None, self.positive("dof"))

    def check_kind(self) -> None:
        """Only a row that has an uncertainty needs to say of what kind."""
        kinds, kind = self.layout.uncertainty_kinds, self["uncertainty_kind"]
        if (kinds or kind) and kind not in kinds:
            raise Unreadable("notation.unknown_uncertainty_kind", field="uncertainty_kind", text=kind)

    def uncertainty(self, name: str, text: str, unit: str) -> Uncertainty | None:
        """In `unit`."""
        hint = self.hint(name)
        with in_field(name):
            text, said_relative = (
                regex(_RELATIVE).subn("%", self.unmarked(text)) if "%" in text else (self.unmarked(text), 0)
            )
            uncertainty, written = read_uncertainty(text, self.marks, unit)
            if uncertainty is None:
                return None
            self.check_kind()
            by_kind, k, dof = self.coverage
            in_percent, declared = uncertainty.relative or (hint.percent and not written), by_kind or said_relative > 0
            if self.calibration and (declared or in_percent or hint.basis == "relative") and unit.startswith("%"):
                return Uncertainty(uncertainty.plus, uncertainty.minus, False, k or hint.k, dof)
            relative = declared or (in_percent and hint.basis != "absolute")
            if not declared and in_percent and not hint.basis and unit.startswith("%"):
                raise Unreadable("notation.ambiguous_percent", text=text if uncertainty.relative else f"{text} %")
            if not relative and not written and hint.basis == "relative":
                raise Unreadable("notation.share_or_percent", text=text)
            uncertainty = Uncertainty(uncertainty.plus, uncertainty.minus, relative, k or hint.k, dof)
            if relative and self.calibration:
                return self._of_the_reading(uncertainty, text, unit)
            written = "" if relative else one_unit("%" if in_percent else written, hint.unit)
            return uncertainty.shifted(units.places_between(written, unit)) if written else uncertainty

    def _of_the_reading(self, share: Uncertainty, text: str, unit: str) -> Uncertainty:
        """The relative uncertainty of an error is a share of what was measured, not of the error."""
        whole = self.figure("reading" if self["reading"] else "nominal", unit)
        if whole is None:
            raise Unreadable("notation.share_of_what", text=text)
        plus, minus = (
            tidy(shift(EXACT.multiply(side or ZERO, whole.copy_abs()), -2)) for side in (share.plus, share.minus)
        )
        return replace(share, plus=plus, minus=None if share.minus is None else minus, relative=False)

    def figure(self, name: str, unit: str) -> Decimal | None:
        """A field that is one number, in `unit`."""
        if is_blank(self[name]):
            return None
        with in_field(name):
            reading = read_result(self.unmarked(self[name]), self.marks, unit)
            if reading.value is None or reading.uncertainty or reading.censored not in (0, _SIGNS.get(name)):
                raise Unreadable("notation.not_a_number", text=self[name])
            written = one_unit(reading.unit, self.hint(name).unit)
            if name in POINT_FIELDS and not written:
                usual = (self["point_unit"], self["unit"], self.hint("reading").unit, self.hint("nominal").unit)
                written = next(filter(None, usual), "")
            return shift(reading.value, units.places_between(written, unit)) if written else reading.value

    def range(self, unit: str) -> MeasuringRange:
        """In `unit`."""
        uncertainties = (self.uncertainty(name, self[name], unit) for name in ("loq_uncertainty", "ulq_uncertainty"))
        return ordered_range(MeasuringRange(self.figure("loq", unit), self.figure("ulq", unit), *uncertainties))

    def as_tolerance(self, limit: Limit) -> Limit:
        """An instrument's error is bounded on both sides, though its limit is written as one number."""
        return symmetric(limit) if self.calibration else limit

    def limit(self, unit: str) -> tuple[Limit | None, str]:
        """The limit from `limit`, or from `lower` and `upper`, and the unit that is named for it."""
        return limit_in(self, unit)

    @cached_property
    def marking(self) -> Marking:
        return marking_of([Flag("qualifier", "", self["qualifier"]), *self.flags], self.layout.qualifiers)

    @cached_property
    def qualifier(self) -> int | None:
        """`BELOW`, `ABOVE`, 0 for a flag that says "exact", None for no flag."""
        return self.marking.side if self.flags or self["qualifier"] else None


def ordered_range(ends: MeasuringRange) -> MeasuringRange:
    if ends.loq is not None and ends.ulq is not None and ends.loq > ends.ulq:
        raise Unreadable("notation.range_reversed", field="loq", loq=ends.loq, ulq=ends.ulq)
    return ends
