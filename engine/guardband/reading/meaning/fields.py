"""Reading a row's fields into quantities, with the units that they are written in."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from guardband.problems import Unreadable
from guardband.quantities import units
from guardband.quantities.exact import shift
from guardband.quantities.model import ABOVE, BELOW, Limit, MeasuringRange, Uncertainty
from guardband.quantities.names import fold
from guardband.quantities.notation import in_order, is_blank, read_limit, read_number, read_result, read_uncertainty
from guardband.quantities.numerals import Marks
from guardband.quantities.writing import write_limit
from guardband.reading.layout import Layout
from guardband.reading.meaning.headers import Header
from guardband.vocabulary import regex

_QUALIFIERS = {0: "=", BELOW: "<(?:loq)?|@signs.below", ABOVE: ">(?:ulq)?|@signs.above"}
_RELATIVE = r"% ?\(?@signs.relative\.?\)?$"
_NO_HINT = Header()


class in_field:
    """Whatever cannot be read inside is this field's fault, unless it is plainly another's."""

    def __init__(self, name: str) -> None:
        self.name = name

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        if isinstance(error, Unreadable) and error.field in ("", "unit"):
            error.field = self.name


def one_unit(*given: str) -> str:
    """The unit that all who name one agree on."""
    named = [unit for unit in given if unit]
    for other in named[1:]:
        if not units.same(named[0], other):
            raise Unreadable("notation.units_differ", field="unit", first=named[0], second=other)
    return named[0] if named else ""


def same_limit(first: Limit, second: Limit) -> bool:
    return replace(first, bare=False) == replace(second, bare=False)


class Coverage(NamedTuple):
    """What a row says of all its uncertainties."""

    relative: bool
    k: Decimal | None
    dof: Decimal | None


@dataclass(frozen=True, eq=False)
class Fields:
    """The texts of one row, or of one entry of a specification, by field; and its `cells` by other headers."""

    texts: Mapping[str, str]
    marks: Marks
    layout: Layout = field(default_factory=Layout)
    hints: Mapping[str, Header] = field(default_factory=dict)
    cells: Mapping[str, str] = field(default_factory=dict)
    cell_units: Mapping[str, str] = field(default_factory=dict)
    calibration: bool = False

    def __getitem__(self, name: str) -> str:
        return self.texts.get(name, "")

    def hint(self, name: str) -> Header:
        return self.hints.get(name, _NO_HINT)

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
            relative = declared or (in_percent and hint.basis != "absolute")
            if not declared and in_percent and not hint.basis and unit.startswith("%"):
                raise Unreadable("notation.ambiguous_percent", text=text if uncertainty.relative else f"{text} %")
            if not relative and not written and hint.basis == "relative":
                raise Unreadable("notation.share_or_percent", text=text)
            uncertainty = Uncertainty(uncertainty.plus, uncertainty.minus, relative, k or hint.k, dof)
            written = "" if relative else one_unit("%" if in_percent else written, hint.unit)
            return uncertainty.shifted(units.places_between(written, unit)) if written else uncertainty

    def _end(self, name: str, unit: str) -> Decimal | None:
        if is_blank(self[name]):
            return None
        with in_field(name):
            reading = read_result(self.unmarked(self[name]), self.marks, unit)
            if reading.value is None or reading.uncertainty or reading.censored == (ABOVE if name == "loq" else BELOW):
                raise Unreadable("notation.not_a_number", text=self[name])
            written = one_unit(reading.unit, self.hint(name).unit)
            return shift(reading.value, units.places_between(written, unit)) if written else reading.value

    def range(self, unit: str) -> MeasuringRange:
        """In `unit`."""
        uncertainties = (self.uncertainty(name, self[name], unit) for name in ("loq_uncertainty", "ulq_uncertainty"))
        return ordered_range(MeasuringRange(self._end("loq", unit), self._end("ulq", unit), *uncertainties))

    def as_tolerance(self, limit: Limit) -> Limit:
        """An instrument's error is bounded on both sides, though its limit is written as one number."""
        if not self.calibration or limit.lower is not None or limit.upper is None or limit.upper <= 0:
            return limit
        return Limit(limit.upper.copy_negate(), limit.upper, limit.upper_strict, limit.upper_strict)

    def limit(self, unit: str) -> tuple[Limit | None, str]:
        """The limit from `limit`, or from `lower` and `upper`, and the unit that is named for it."""
        read: dict[str, Limit] = {}
        written = "" if is_blank(self["limit_unit"]) else self["limit_unit"]
        for name in ("lower", "upper", "limit"):
            with in_field(name):
                limit, own = read_limit(self.unmarked(self[name]), self.marks, written or unit)
                if limit is None:
                    continue
                written = one_unit(written, own, self.hint(name).unit)
                if side := self.hint(name).side if name == "limit" else name:
                    limit = replace(limit.under((side,)), bare=False)
                if name not in ("limit", limit.kind):
                    raise Unreadable("notation.wrong_side", text=self[name])
                read[name] = replace(limit, lower_strict=False, upper_strict=False) if self.layout.inclusive else limit
        whole, lower, upper = read.get("limit"), read.get("lower", Limit()), read.get("upper", Limit())
        if not read.keys() - {"limit"}:
            return whole, written
        with in_field("limit" if whole else "lower"):
            sides = in_order(Limit(lower.lower, upper.upper, lower.lower_strict, upper.upper_strict))
            if whole and not same_limit(whole, sides):
                raise Unreadable("notation.limits_differ", first=write_limit(whole), second=write_limit(sides))
        return sides, written

    @cached_property
    def qualifier(self) -> int | None:
        """`BELOW`, `ABOVE`, 0 for a flag that says "exact", None for no flag."""
        text = self["qualifier"]
        if text in self.layout.qualifiers or text in ("", "-"):
            return self.layout.qualifiers.get(text)
        flag = fold(text).replace(" ", "").removeprefix("'")
        if (
            meaning := next((side for side, forms in _QUALIFIERS.items() if regex(forms).fullmatch(flag)), None)
        ) is None:
            raise Unreadable("notation.unknown_qualifier", field="qualifier", text=text)
        return meaning


def ordered_range(ends: MeasuringRange) -> MeasuringRange:
    if ends.loq is not None and ends.ulq is not None and ends.loq > ends.ulq:
        raise Unreadable("notation.range_reversed", field="loq", loq=ends.loq, ulq=ends.ulq)
    return ends
