"""Deciding the rows of one table."""

import re
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from operator import itemgetter
from typing import Any

from guardband.decision.figures import judge
from guardband.decision.judgement import Judgement
from guardband.formulas.operators import Value
from guardband.judging.decisions import OUTPUT_FIELDS, Decision
from guardband.judging.request import Terms
from guardband.judging.setting import Setting, settle
from guardband.messages import Message
from guardband.problems import Unreadable
from guardband.quantities.exact import as_float
from guardband.quantities.model import BELOW, Measurement, Uncertainty
from guardband.quantities.names import fold
from guardband.quantities.notation import Reading, read_result
from guardband.quantities.writing import typed, write_result, write_uncertainty
from guardband.reading.formats.grid import column_letter
from guardband.reading.meaning.fields import Fields, in_field
from guardband.reading.meaning.headers import positions
from guardband.reading.table import Entry, Table

_MOST_SETTINGS = 5000
# Builds a named tuple from all its fields, at half the cost of calling it.
_make = tuple.__new__
_SMALLEST_FLOAT, _LARGEST_FLOAT = Decimal("-1e300"), Decimal("1e300")


class Reader:
    def __init__(self, terms: Terms, table: Table) -> None:
        self.terms, self.table, self.lang = terms, table, terms.lang
        columns, constants = table.columns, table.layout.constants
        rules = [rule for period in terms.contract.periods for rule in period.rules] if terms.contract else []
        self._matched = {header: self._column(header) for rule in rules for header, _ in rule.columns}
        own = ("result", "uncertainty", "sample", *(() if terms.contract else ("date",)))
        shared = [at for name, at in columns.items() if name not in own] + [
            at for at in self._matched.values() if at is not None
        ]
        self._key: Callable[[list[str]], Any] = itemgetter(*shared) if shared else lambda cells: ()
        self._result, self._uncertainty = columns["result"], columns.get("uncertainty")
        self._date = None if terms.contract else columns.get("date")
        self._default_uncertainty, self._default_sample = constants.get("uncertainty", ""), constants.get("sample")
        self._only_sample = table.sample_columns[0] if len(table.sample_columns) == 1 else None
        self._others = tuple(table.other_columns.items())
        self._settings: dict[Any, Setting] = {}
        # Most cells are plain numbers in the file's own decimal mark, and need no grammar.
        fraction = f"(?:[{table.marks.decimal}][0-9]{{1,20}}+)?+" if table.marks.decimal else ""
        # A layout may declare a placeholder such as 9999 to be a word.
        words = "".join(f"(?!{re.escape(word)}$)" for word in table.layout.words)
        self._plain = re.compile(f"{words}[0-9]{{1,20}}+{fraction}").fullmatch

    def _column(self, header: str) -> int | None:
        found = positions(self.table.headers, header)
        return self.table.columns.get(header, found[0] if len(found) == 1 else None)

    def _fields(self, cells: list[str]) -> Fields:
        table = self.table
        texts = {
            **table.layout.constants,
            **{name: text for name, at in table.columns.items() if (text := cells[at].strip())},
        }
        return Fields(texts, table.marks, table.layout, table.hints)

    def _setting(self, cells: list[str], written_unit: str) -> Setting:
        key = (self._key(cells), written_unit)
        if (setting := self._settings.get(key)) is None:

            def cell(header: str) -> str:
                if (at := self._matched[header]) is None and header not in self.table.layout.constants:
                    raise Unreadable("notation.column_missing", header=header)
                return ("" if at is None else cells[at].strip()) or self.table.layout.constants.get(header, "")

            if len(self._settings) >= _MOST_SETTINGS:
                self._settings.clear()
            setting = self._settings[key] = settle(self.terms, self.table, self._fields(cells), written_unit, cell)
        return setting

    def decision(self, entry: Entry) -> Decision:
        number, cells, column, fault = entry
        if fault:
            return self._error(entry, fault, "")
        try:
            setting, measurement, notes = self._measurement(cells)
        except Unreadable as error:
            return self._error(entry, error.message, error.field)
        if applied := setting.applied:
            found = judge(applied.rule, measurement, setting.limit)
            if found.failed:
                return self._error(
                    entry,
                    Message("notation.calculation_failed", formula=found.failed.text, place=found.failed.place),
                    "",
                    setting,
                )
            writer, policy = applied.writer, applied.rule.policy
        else:
            assert self.terms.without_policy
            found, writer, policy = (
                Judgement(measurement, setting.limit).refused(setting.reason),
                self.terms.without_policy,
                None,
            )
        if notes:
            found.notes += notes
        judged, uncertainty, values = found.measurement, found.measurement.uncertainty, {}
        for name, value in found.values:
            values[name] = _as_data(value)
        decision = Decision(
            number or None,
            self._sample(cells)
            if self._only_sample is None
            else cells[self._only_sample].strip() or self._default_sample,
            setting.subject.parameter or None,
            setting.unit or None,
            write_result(judged),
            uncertainty and write_uncertainty(uncertainty),
            setting.limit_text,
            policy.id if policy else None,
            policy.edition if policy else None,
            found.verdict,
            found.zone.outcome if found.zone else None,
            found.kind,
            found.reason,
            found.acceptance_lower,
            found.acceptance_upper,
            found.conformity,
            found.risk,
            None if found.declared_risk is None else as_float(found.declared_risk),
            values,
            found.notes,
            writer.sentence(found, setting.subject),
            typed(uncertainty.k) if uncertainty and uncertainty.k else None,
            write_result(measurement) if judged.censored != measurement.censored else None,
            setting.subject.requirement or None,
            (setting.date if self._date is None else cells[self._date].strip()) or None,
            None if column is None else column_letter(column),
            applied.rule.settings if applied else {},
            applied and applied.source,
            applied and applied.edition.digest,
            {name: cells[at] for name, at in self._others} if self._others else {},
        )
        # Set apart from the rest, as Python calls with more than thirty arguments much more slowly.
        decision._lang, decision._setting, decision._judgement = self.lang, setting, found
        return decision

    def _sample(self, cells: list[str]) -> str | None:
        columns = self.table.sample_columns
        return " / ".join(filter(None, (cells[at].strip() for at in columns))) or self._default_sample

    def _measurement(self, cells: list[str]) -> tuple[Setting, Measurement, tuple[str, ...]]:
        text = cells[self._result]
        spread = self._default_uncertainty if self._uncertainty is None else cells[self._uncertainty]
        if self._plain(text):
            setting = self._settings.get((self._key(cells), "")) or self._setting(cells, "")
            value = Decimal(text.replace(",", "."))
            if setting.plain_spread and not setting.qualifier and self._plain(spread):
                figure = Decimal(spread.replace(",", "."))
                uncertainty = _make(Uncertainty, (figure, figure, *setting.plain_spread))
                return (
                    setting,
                    _make(Measurement, (value, uncertainty, setting.unit, 0, setting.range, "")),
                    setting.notes,
                )
            reading = Reading(value)
        else:
            reading = self._reading(self._fields(cells))
            setting = self._setting(cells, reading.unit)
        return self._qualified(setting, reading, text.strip(), "" if self._uncertainty is None else spread.strip())

    def _qualified(
        self, setting: Setting, reading: Reading, text: str, spread: str
    ) -> tuple[Setting, Measurement, tuple[str, ...]]:
        """The result with what the row's other cells, and the specification, add to it."""
        value, censored = reading.value, reading.censored
        notes = (*setting.notes, "result_flagged") if reading.flagged else setting.notes
        if setting.qualifier is not None:
            if censored not in (0, setting.qualifier):
                raise Unreadable("notation.qualifier_contradicts", field="qualifier", text=setting.fields["qualifier"])
            censored = censored if value is None else setting.qualifier
        if reading.end and (value := getattr(setting.range, reading.end, None)) is None:
            raise Unreadable("notation.bound_missing", field="result", text=text, end=reading.end)
        given = self._own_uncertainty(setting, reading.uncertainty, spread)
        if censored and given and not (given.relative or reading.uncertainty or spread):
            given = None  # A layout's constant is not the bound's own.
        if given is None and value is not None and (given := self._method_uncertainty(setting, value, censored)):
            notes += ("uncertainty_from_specification",)
        words = " ".join(text.split()) if value is None else ""
        return setting, Measurement(value, given, setting.unit, censored, setting.range, words), notes

    @staticmethod
    def _reading(fields: Fields) -> Reading:
        text = fields.unmarked(fields["result"])
        if fields.layout.words and fold(text) in fields.layout.words:
            return Reading(None)
        if not text and (side := fields.qualifier()):
            return Reading(None, side, end="loq" if side == BELOW else "ulq")
        with in_field("result"):
            return read_result(text, fields.marks, fields["unit"] or fields.hint("result").unit)

    def _own_uncertainty(self, setting: Setting, inline: Uncertainty | None, spread: str) -> Uncertainty | None:
        """From the result's cell, or from its own; the layout's constant only where there is neither."""
        if inline is None:
            return _uncertainty_in(setting, spread or self._default_uncertainty)
        setting.fields.check_kind()
        relative, k, dof = setting.fields.spread()
        inline = inline._replace(relative=inline.relative or relative, k=k, dof=dof)
        apart = _uncertainty_in(setting, spread)
        if apart and apart != inline:
            first, second = write_uncertainty(inline), write_uncertainty(apart)
            raise Unreadable("notation.uncertainties_differ", field="uncertainty", first=first, second=second)
        return inline

    @staticmethod
    def _method_uncertainty(setting: Setting, value: Decimal, censored: int) -> Uncertainty | None:
        """The specification's uncertainty is a bound's own only where it is relative, and the bound has no other."""
        uncertainty, ends = setting.method_uncertainty, setting.range
        if uncertainty is None or not censored:
            return uncertainty
        if ends and (
            (value == ends.loq and ends.loq_uncertainty)
            if censored == BELOW
            else (value == ends.ulq and ends.ulq_uncertainty)
        ):
            return None
        return uncertainty if uncertainty.relative else None

    def _error(self, entry: Entry, cause: Message, field: str, setting: Setting | None = None) -> Decision:
        number, cells, column, _ = entry
        fields, table = self._fields(cells), self.table
        at = table.columns.get(field)
        if field == "limit" and not fields["limit"]:
            at = table.columns.get("upper", table.columns.get("lower", at))
        if not number:
            where = Message("notation.in_field", field=Message(f"terms.{field}"), cause=cause) if field else cause
        elif at is None and column is None:
            where = Message("notation.in_row", row=number, cause=cause)
        else:
            header = fields["parameter"] if column is not None or at is None else table.headers[at]
            column = at if column is None else column
            where = Message(
                "notation.in_cell", row=number, column=column_letter(column or 0), header=header, cause=cause
            )
        applied = (
            setting.applied
            if setting
            else self.terms.option and self.terms.applied(self.terms.option, "option", self.terms.day)
        )
        data: dict[str, Any] = dict.fromkeys(OUTPUT_FIELDS)
        data |= {
            name: fields[name] or None
            for name in ("parameter", "unit", "result", "uncertainty", "limit", "k", "requirement", "date")
        }
        data |= {
            "row": number or None,
            "sample": self._sample(cells),
            "verdict": "error",
            "reason": cause.code,
            "statement": where.text(self.lang),
        }
        data |= {
            "column": column_letter(column) if number and column is not None else None,
            "values": {},
            "notes": (),
            "settings": {},
        }
        if applied:
            data |= {
                "policy": applied.rule.policy.id,
                "edition": applied.rule.policy.edition,
                "policy_source": applied.source,
            }
            data |= {"policy_digest": applied.edition.digest, "settings": applied.rule.settings}
        data["extra"] = {name: cells[at] for name, at in self._others}
        return Decision(**data, _lang=self.lang)


@lru_cache(maxsize=4096)
def _uncertainty_in(setting: Setting, text: str) -> Uncertainty | None:
    return setting.fields.uncertainty("uncertainty", text, setting.unit)


def _as_data(value: Value | None) -> float | bool | str | None:
    if type(value) is not Decimal and type(value) is not Fraction:
        return value if isinstance(value, bool | str) else None
    return float(value) if _SMALLEST_FLOAT < value < _LARGEST_FLOAT else None
