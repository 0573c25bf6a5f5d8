"""What a calculated result takes from its members' rows beside their figures: conditions, and a policy's parameters."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from guardband.base.names import fold
from guardband.core.policy.model import Expression, Parameter
from guardband.core.policy.parameters import number_and_unit, read_value
from guardband.core.quantities.fields import Fields, Hint
from guardband.core.quantities.measurement import Measurement
from guardband.core.quantities.number_text import write_value
from guardband.core.quantities.numerals import EITHER_MARK
from guardband.core.rules.censoring import at_range_end
from guardband.judging.applied_rule import setting_in_row
from guardband.judging.basis import Basis, SampleValue, with_results
from guardband.judging.calculated_limits import NoStatement
from guardband.tables.table import Row


@dataclass(slots=True)
class Read:
    """One row of a sample. Without a `measurement` it could not be read. `withheld` is why the file rules it out.

    One that `stands_in` for a member has that member's name in place of its own.
    """

    row: Row
    parameter: str
    fields: Fields | None = None
    basis: Basis | None = None
    measurement: Measurement | None = None
    withheld: str = ""
    stands_in: bool = False


@lru_cache(maxsize=4096)
def shared_fields(parameter: str, unit: str, date: str, members: frozenset[Fields], example: Fields | None) -> Fields:
    """The cells on which the members agree; the others are empty.

    Members that meet one entry's conditions by different values agree too, and the `example` speaks for them.
    """
    cells: dict[str, set[str]] = {}
    for fields in members:
        for header, text in fields.cells.items():
            cells.setdefault(header, set()).add(text)
    agreed = {header: min(texts) if _are_equal(texts) else "" for header, texts in cells.items()}
    some = next(iter(members), Fields({}, EITHER_MARK))
    return Fields(
        {"parameter": parameter, "unit": unit, "date": date},
        some.marks,
        hints={header: Hint(written) for header, written in some.cell_units.items()},
        cells=agreed | {"parameter": parameter},
        cell_units=some.cell_units,
        conditions={}
        if example is None
        else {header: example.cells[header] for header, texts in cells.items() if all(texts)},
    )


def _are_equal(texts: set[str]) -> bool:
    """Equal numbers are equal however they are typed."""
    return len({_as_number(text) for text in texts}) == 1


def _as_number(text: str) -> object:
    number, unit = number_and_unit(text)
    return fold(text) if number is None else (number, unit)


def carried_settings(
    basis: Basis, reads: Sequence[tuple[Read, Mapping[str, object]]], value_of: Callable[[str], SampleValue], lang: str
) -> tuple[tuple[str, str], ...]:
    """The values that the members share for those of the policy's parameters that a result may have its own of.

    Each member comes with the settings of the calculations that it passes through. Where they differ, nothing
    falls back to a general value: there is no statement.
    """
    carried = []
    for name, parameter in basis.applied.rule.policy.parameters.items() if basis.applied else ():
        if not parameter.columns:
            continue
        assert basis.applied is not None and basis.entry is not None
        general = write_value(basis.entry.settings.get(name, basis.applied.agreed.settings.get(name)))
        own = [
            (read, _setting_of(read, parameter) or write_value(above.get(name)))
            for read, above in reads
            if read.measurement
        ]
        # What was not quantified needs no correction.
        texts = [text or general for read, text in own if text or not _is_censored(read)]
        if "" in texts and basis.applied.rule.lacks:
            continue
        general, *texts = (with_results(text, value_of, basis.subject.unit) for text in (general, *texts))
        values = [read_value(parameter, text) if text else None for text in texts]
        if len({value.tree if isinstance(value, Expression) else value for value in values}) > 1:
            raise NoStatement("member_settings_differ", parameter.label[lang] or name)
        carried += [(name, texts[0])] if texts and texts[0] != general else []
    return tuple(carried)


def _is_censored(read: Read) -> bool:
    return read.measurement is not None and bool(at_range_end(read.measurement)[0].censored)


def _setting_of(read: Read, parameter: Parameter) -> str:
    """Its row's own value, or else that of its entry."""
    entry = read.basis.entry if read.basis else None
    in_row = setting_in_row(parameter, read.fields) if read.fields else ""
    return in_row or write_value(entry.settings.get(parameter.name) if entry else None)
