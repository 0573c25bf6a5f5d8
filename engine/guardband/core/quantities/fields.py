"""Reading the texts of a result's fields (uncertainty, k, limit, range) into quantities with units."""

import re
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
from guardband.core.quantities.notation import (
    ResultCell,
    is_blank,
    read_limit,
    read_number,
    read_result,
    read_uncertainty,
)
from guardband.core.quantities.numerals import Marks
from guardband.core.quantities.tolerances import on_named_side, side_in_name, symmetric

_MISSING_CODE = re.compile(r"[-−](?:99[0-9]*|([1-8])\1\1+)(?:[.,](?:0+|9+))?")
# The units of quantities that can well be −999.
_SIGNED = ("V ", "A ", "Pa ", "m ", "N ", "W ", "s ", "Hz ")


_SIGNS = {"loq": BELOW, "detection_limit": BELOW, "ulq": ABOVE}


_RELATIVE = r"% ?\(?@signs.relative\.?\)?$"


NUMERIC_FIELDS = (
    "result",
    "uncertainty",
    "limit",
    "lower",
    "upper",
    "k",
    "dof",
    "loq",
    "ulq",
    "loq_uncertainty",
    "ulq_uncertainty",
)


# Fields that only add to the meaning of those. Their columns travel on to the output as well.
POINT_FIELDS = ("nominal", "reading", "range", "resolution")


class in_field:
    """A context in which any `Unreadable` error is put down to this field, unless it names another."""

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
    """What holds for all of a result's uncertainties: whether they are relative, k, and the degrees of freedom."""

    relative: bool
    k: Decimal | None
    dof: Decimal | None


@dataclass(frozen=True)
class Hint:
    """What is known of a field beside its text, as a column's header may tell it.

    `basis` says whether an uncertainty is `relative` or `absolute`, and `percent` that its figures are in %.
    """

    unit: str = ""
    basis: str = ""
    percent: bool = False
    k: Decimal | None = None


_NO_HINT = Hint()


@dataclass(frozen=True, eq=False)
class Fields:
    """The texts that describe one result, by field, and how each is read into a quantity.

    They were typed, or stand in a specification's entry. A table's row has more to it: see `RowFields`.
    `cells` are further values by name, such as a temperature that a limit depends on. `conditions` stand in for
    them in choosing among the entries of a specification.
    With `calibration`, the result is an instrument's error. With `inclusive`, a limit `<5` means ≤ 5.
    """

    texts: Mapping[str, str]
    marks: Marks
    hints: Mapping[str, Hint] = field(default_factory=dict)
    cells: Mapping[str, str] = field(default_factory=dict)
    cell_units: Mapping[str, str] = field(default_factory=dict)
    calibration: bool = False
    inclusive: bool = False
    conditions: Mapping[str, str] = field(default_factory=dict)

    def __getitem__(self, name: str) -> str:
        return self.texts.get(name, "")

    def hint(self, name: str) -> Hint:
        return self.hints.get(name, _NO_HINT)

    @cached_property
    def unit(self) -> str:
        """The unit that may follow the result in its cell, even if it is no known one."""
        return self["unit"] or self.hint("result").unit

    def result_unit(self, written: str) -> str:
        """The result's unit. The one `written` after the number, the field `unit` and the hint must all agree."""
        return one_unit("" if self["unit"] in "-–" else self["unit"], written, self.hint("result").unit)

    def cell(self, header: str) -> str:
        if header not in self.cells:
            raise Unreadable("notation.column_missing", header=header)
        return self.cells[header]

    def unmarked(self, text: str) -> str:
        """The text without a footnote mark. Only a table has such marks."""
        return text

    def result(self, text: str) -> ResultCell:
        if self.is_missing_code(text):
            raise Unreadable("notation.missing_code", text=text)
        return read_result(text, self.marks, self.unit)

    def is_missing_code(self, text: str) -> bool:
        """Whether a number such as −999 stands for "no result". It may be a true potential, but never an amount."""
        if not _MISSING_CODE.fullmatch(text) or self.calibration:
            return False
        return units.is_amount(self.unit) or ("999" in text[:4] and units.magnitude(self.unit)[0][0] not in _SIGNED)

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
        relative, k = self.uncertainty_kind()
        factors = (self.positive("k"), self.hint("uncertainty").k or self.hint("result").k, k)
        given = list(dict.fromkeys(each for each in factors if each is not None))
        if 0 in given:
            raise Unreadable("notation.not_positive", field="uncertainty", text="k = 0")
        if given[1:]:
            raise Unreadable("notation.k_differs", field="k", first=given[0], second=given[1])
        return Coverage(relative, given[0] if given else None, self.positive("dof"))

    def uncertainty_kind(self, *, needed: bool = False) -> tuple[bool, Decimal | None]:
        """Whether a table's cell calls the uncertainty relative, and the k that it implies."""
        return False, None

    @property
    def usual_uncertainty(self) -> str:
        """The uncertainty that a table's layout gives to results without one."""
        return ""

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
            self.uncertainty_kind(needed=True)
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

    @property
    def limit_unit(self) -> str:
        return "" if is_blank(self["limit_unit"]) else self["limit_unit"]

    def limit(self, unit: str) -> tuple[Limit | None, str]:
        """The limit, and the unit that is named for it. `unit` is the result's."""
        with in_field("limit"):
            limit, own = read_limit(self["limit"], self.marks, self.limit_unit or unit)
            if limit is None:
                return None, self.limit_unit
            written = one_unit(self.limit_unit, own)
        side = side_in_name(self["parameter"]) if limit.bare else None
        return self.as_meant(on_named_side(limit, side, self.unit)), written

    def as_meant(self, limit: Limit) -> Limit:
        """The limit with ≤ for <, where the document is known to write the one for the other."""
        return replace(limit, lower_strict=False, upper_strict=False) if self.inclusive else limit

    @property
    def qualifier(self) -> int | None:
        """What a table's flag says of the result: `BELOW`, `ABOVE`, or 0 for "exact". None without a flag."""
        return None


def ordered_range(ends: MeasuringRange) -> MeasuringRange:
    if ends.loq is not None and ends.ulq is not None and ends.loq > ends.ulq:
        raise Unreadable("notation.range_reversed", field="loq", loq=ends.loq, ulq=ends.ulq)
    return ends
