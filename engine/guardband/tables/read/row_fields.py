"""The fields of a table's row: what its headers, flags and further cells add to the meaning of its texts."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property

from guardband.base.names import fold
from guardband.base.problems import Unreadable
from guardband.core.quantities import units
from guardband.core.quantities.exact import EXACT, ONE, ZERO, places_of, shift
from guardband.core.quantities.fields import Fields, in_field, one_unit, same_limit
from guardband.core.quantities.measurement import BELOW, Limit
from guardband.core.quantities.notation import ResultCell, in_order, is_blank, read_limit
from guardband.core.quantities.number_text import write_limit
from guardband.core.quantities.tolerances import Point, on_named_side, refers_to_point, symmetric
from guardband.tables.layout import HeaderMeaning, Layout
from guardband.tables.read.directions import directed, of_the_error
from guardband.tables.read.flags import Flag, Marking, marking_of

_NO_HEADER = HeaderMeaning()


@dataclass(frozen=True, eq=False)
class RowFields(Fields):
    """The fields of one row of a table, read as its layout says. `hints` are what the headers say, by field."""

    hints: Mapping[str, HeaderMeaning] = field(default_factory=dict)
    layout: Layout = field(default_factory=Layout)
    flags: tuple[Flag, ...] = ()

    def hint(self, name: str) -> HeaderMeaning:
        """What the field's header says, and the column of its unit if it has one."""
        hint, unit = self.hints.get(name, _NO_HEADER), "" if name == "limit" else self[f"{name}_unit"]
        if is_blank(unit):
            return hint
        said = self.layout.meaning(f"[{unit}]")
        with in_field(name):
            unit = one_unit(hint.unit, said.unit if said.unit or said.basis else unit)
        return replace(hint, unit=unit, percent=hint.percent or said.percent, basis=said.basis or hint.basis)

    def unmarked(self, text: str) -> str:
        for mark in self.layout.footnotes:
            if text.endswith(mark) and ("(" in mark or text.count("(") < text.count(")") or ")" not in mark):
                return text.removesuffix(mark).strip()
        return text

    def means(self, name: str) -> str | None:
        """What the layout takes this field's text for."""
        return next(iter(self.layout.value(name, self[name])), None)

    def result(self, text: str) -> ResultCell:
        text = self.unmarked(text)
        if self.layout.words and fold(text) in self.layout.words:
            return ResultCell(None)
        if (not text or self.is_missing_code(text)) and (side := self.qualifier):
            return ResultCell(None, side, end="loq" if side == BELOW else "ulq")
        return super().result(text)

    def uncertainty_kind(self, *, needed: bool = False) -> tuple[bool, Decimal | None]:
        """Only a row that has an uncertainty `needed` to say of what kind it is."""
        kinds, kind = self.layout.uncertainty_kinds, self["uncertainty_kind"]
        if needed and (kinds or kind) and kind not in kinds:
            raise Unreadable("notation.unknown_uncertainty_kind", field="uncertainty_kind", text=kind)
        return kinds.get(kind, (False, None))

    @property
    def usual_uncertainty(self) -> str:
        return self.layout.constants.get("uncertainty", "")

    def limit(self, unit: str) -> tuple[Limit | None, str]:
        """The limit from `limit`, or from `lower` and `upper`, and the unit that is named for it."""
        return _limit_in(self, unit)

    @cached_property
    def marking(self) -> Marking:
        return marking_of([Flag("qualifier", "", self["qualifier"]), *self.flags], self.layout)

    @cached_property
    def qualifier(self) -> int | None:
        return self.marking.side if self.flags or self["qualifier"] else None


def _limit_in(fields: RowFields, unit: str) -> tuple[Limit | None, str]:
    """`unit` is the result's. In a calibration the limit is the error's, however it is written."""
    limit, written = _as_written(fields, unit)
    text, headed = fields["limit"], fields.hint("limit").holds
    if limit is None or not (fields.calibration or headed == "permissible_error"):
        return limit, written
    if limit.bare and limit.upper and text.startswith(("+", "-", "−")):
        raise Unreadable("notation.tolerance_one_signed", field="limit", text=text, figure=limit.upper.copy_abs())
    is_deviation = limit.bare or text.startswith(("±", "+")) or (headed and limit.kind != "two-sided")
    if fields["nominal"] and not is_deviation and not units.is_share(written or unit):
        moved = of_the_error(limit, fields.figure("nominal", written or unit) or ZERO)
        if moved is not limit:
            return moved, written
    return symmetric(limit), written


def _as_written(fields: RowFields, unit: str) -> tuple[Limit | None, str]:
    read: dict[str, Limit] = {}
    named = fields.limit_unit
    of_a_point = fields.calibration and not units.is_share(unit)
    written = "" if of_a_point and units.is_share(named) else named
    for name in ("lower", "upper", "limit"):
        with in_field(name):
            text, headed = fields.unmarked(fields[name]), fields.hint(name).unit
            if of_a_point:
                limit, own = _tolerance(fields, text, headed or named, unit)
            else:
                limit, own = read_limit(text, fields.marks, written or unit)
            if limit is not None:
                written = one_unit(written, own, "" if of_a_point and units.is_share(headed) else headed)
                read[name] = _sided(fields, name, limit)
    return _joined(read), written


def _joined(read: dict[str, Limit]) -> Limit | None:
    whole, lower, upper = read.get("limit"), read.get("lower", Limit()), read.get("upper", Limit())
    if not read.keys() - {"limit"}:
        return whole
    if whole and whole.kind == "upper" and "upper" not in read and whole.upper != lower.lower:
        # Beside a column of minima, the one called "Limit" has the maxima.
        return _joined({"lower": lower, "upper": whole})
    with in_field("limit" if whole else "lower"):
        sides = in_order(Limit(lower.lower, upper.upper, lower.lower_strict, upper.upper_strict))
        if whole and not same_limit(whole, sides):
            raise Unreadable("notation.limits_differ", first=write_limit(whole), second=write_limit(sides))
    return sides


def _sided(fields: RowFields, name: str, limit: Limit) -> Limit:
    """On the side that its column, its header or the cell of its direction names."""
    if name == "limit" and not is_blank(fields["direction"]):
        limit = directed(limit, fields["direction"], fields.means("direction"))
    elif name == "limit" and limit.bare and not fields.hint(name).side:
        limit = on_named_side(limit, fields.means("parameter"), fields.unit)
    if name == "lower" and _lacks_its_minus(fields, limit):
        limit = replace(limit, upper=EXACT.minus(limit.upper or ZERO))
    if side := fields.hint(name).side if name == "limit" else name:
        limit = replace(limit.under((side,)), bare=False)
    if name not in ("limit", limit.kind):
        raise Unreadable("notation.wrong_side", text=fields[name])
    return fields.as_meant(limit)


def _lacks_its_minus(fields: RowFields, limit: Limit) -> bool:
    """Under `Tol -`, 0.02 is −0.02; but 9.98 is a limit of the reading."""
    hint = fields.hint("lower")
    if not fields.calibration or hint.holds != "minus_tolerance" or not limit.bare or not fields["lower"][0].isdigit():
        return False
    return of_the_error(limit, fields.figure("nominal", hint.unit or fields.unit) or ZERO) is limit


def _tolerance(fields: RowFields, text: str, headed: str, unit: str) -> tuple[Limit | None, str]:
    """Under a header in %, a figure is a share of the point. Otherwise it is in the header's unit, or the result's."""
    if units.is_share(headed) and text[-1:].isdigit():
        text = f"{text} {headed}"
    own = unit if units.is_share(headed) else headed or unit
    return read_limit(text, fields.marks, own, _point(fields, own) if refers_to_point(text) else None)


def _point(fields: RowFields, unit: str) -> Point:
    """Without a resolution, a digit is the last one of the reading as it is written."""
    nominal, reading, step = (fields.figure(name, unit) for name in ("nominal", "reading", "resolution"))
    if step is None and reading is not None:
        step = shift(ONE, -places_of(reading))
    return Point(nominal, reading, _range(fields, unit), step)


def _range(fields: RowFields, unit: str) -> Decimal | None:
    """One that is written as `0-10 V` spoils only a tolerance that refers to it."""
    try:
        return fields.figure("range", unit)
    except Unreadable:
        return None
