"""Writing into a layout what the cells that were met mean: flags, statuses, types of sample, sides and bases."""

import re
from collections.abc import Iterable, Iterator, Mapping

from guardband.base.names import fold
from guardband.base.vocabulary import mentions, regex
from guardband.core.quantities.bases import basis_of
from guardband.core.quantities.tolerances import side_in_name
from guardband.tables.account import STRICT_DOUBT, Remark, remark
from guardband.tables.headers import UNIT_FIELDS
from guardband.tables.layout import ANY_OTHER, HeaderMeaning, Layout
from guardband.tables.propose.column_profiles import Profile
from guardband.tables.propose.columns import Columns
from guardband.tables.propose.header_words import meaning_of
from guardband.tables.propose.value_words import direction_of, meanings
from guardband.tables.read.flags import SIDES, UNKNOWN
from guardband.tables.read.rows import by_columns
from guardband.tables.table import Table

_TYPES = ("sample_type", "control")
_MOST_TYPES = 300
_MOST_LISTED = 10
_HARMLESS = ("harmless",)
_CODE = re.compile(r"[A-Z]{1,5}[-_ ]?[0-9]*")


def columns_of_words(table: Table) -> list[tuple[str, int]]:
    """The fields whose cells need a meaning, each with its column."""
    names = ["qualifier", "direction", "basis", *UNIT_FIELDS, *["parameter"] * ("limit" in table.columns)]
    return [*table.flags, *((name, table.columns[name]) for name in names if name in table.columns)]


def with_value_meanings(columns: Columns, table: Table, profiles: Mapping[int, Profile]) -> Columns:
    """What the layout says already comes first. So does a value by which it chooses its rows: that is wanted."""
    layout = columns.layout
    chosen = [value for values in layout.only.values() for value in values]
    wanted = {value: "harmless" for value in chosen if not meanings(value, "flag") & {*SIDES, "withdrawn"}}
    columns = columns.with_layout(qualifiers={**wanted, **layout.qualifiers})
    values: dict[str, dict[str, tuple[str, ...]]] = {}
    units: dict[str, HeaderMeaning] = {}
    for name, at in columns_of_words(table):
        texts, header = _texts(table, at, profiles.get(at)), table.headers[at]
        if name in UNIT_FIELDS:
            units |= {f"[{text}]": meaning_of(f"[{text}]") for text in texts}
            continue
        if name in _TYPES:
            found, told = _types(texts, name, columns.layout, columns.key(at) if at < len(columns.headers) else name)
            columns = columns.telling(*told)
        else:
            found = {text: said for text in texts if (said := _meaning(text, name, header, layout))}
        # Of two columns of one kind, the one that withdraws a result is believed.
        values[name] = found | {
            text: said for text, said in values.get(name, {}).items() if "withdrawn" in said or text not in found
        }
    if "remark" in values:
        values["remark"][ANY_OTHER] = _HARMLESS
    if "parameter" in layout.constants and (side := side_in_name(layout.constants["parameter"])):
        values.setdefault("parameter", {})[layout.constants["parameter"]] = (side,)
    if (basis := table.hints.get("result", HeaderMeaning()).on) and (kind := basis_of(basis)):
        values.setdefault("basis", {})[basis] = (kind,)
    merged = {name: {**values.get(name, {}), **layout.values.get(name, {})} for name in (*layout.values, *values)}
    return columns.with_layout(
        values={name: each for name, each in merged.items() if each},
        header_meanings=units | dict(layout.header_meanings),
    )


def _texts(table: Table, at: int, profile: Profile | None) -> Iterator[str]:
    """A column's different values, some perhaps more than once. Only a column with very many is read again."""
    if profile and profile.is_whole:
        yield from profile.values
        return
    for cells in by_columns(table.blocks):
        yield from (text for text in dict.fromkeys(map(str.strip, cells[at])) if text not in ("", "-"))


def _meaning(text: str, name: str, header: str, layout: Layout) -> tuple[str, ...]:
    """Empty for what is not known, and for free text that means nothing."""
    words = {"direction": direction_of, "basis": basis_of, "parameter": side_in_name}
    if name in words:
        return (said,) if (said := words[name](text)) else ()
    # Under `QC status`, once that is said to be about the result, `Failed` is no verdict of the laboratory's.
    is_failed_check = regex("@flags.failed").fullmatch(text) and mentions("flags.checks", fold(header))
    found = meanings(text, "valid" if is_failed_check else "flag" if name == "qualifier" else name) or {"harmless"}
    if not any(found) or (name == "remark" and found == {"harmless"}):
        return ()
    if name == "remark" and layout.wide and layout.wide.grouped and found & {"below", "above"}:
        # In a row of several results, it may be meant for any.
        return (UNKNOWN,)
    return tuple(sorted(each or UNKNOWN for each in found))


def _types(
    texts: Iterable[str], name: str, layout: Layout, header: str
) -> tuple[dict[str, tuple[str, ...]], list[Remark]]:
    """Beside known controls, a type of sample is an ordinary one only if it is known to be.

    Where the column has a word for its ordinary samples, any unknown type makes an error of its rows, and so does an
    unknown code among several. Other unknown types are judged, with a doubt.
    """
    found: dict[str, tuple[str, ...]] = {}
    for text in texts:
        said = _meaning(text, name, header, layout)
        found[text if said != _HARMLESS or len(found) < _MOST_TYPES else ANY_OTHER] = said
    listed = {**layout.values.get(name, {}), **{text: (said,) for text, said in layout.qualifiers.items()}}
    skipped = {fold(text) for text in layout.skip.get(header, ())}
    is_ordinary = regex("@flags.ordinary|@flags.routine").fullmatch
    is_known = regex("@flags.ordinary|@flags.routine|@flags.no|[*]|.*(?<!\\w)@flags.real_sample(?!\\w).*").fullmatch
    unknown = [text for text, said in found.items() if said == _HARMLESS and text not in listed and not is_known(text)]
    has_controls = any("control" in said and fold(text) not in skipped for text, said in found.items())
    if not unknown or not (has_controls or name in layout.values):
        return found, []
    has_ordinary, has_several = any(map(is_ordinary, found)), sum(said == _HARMLESS for said in found.values()) > 1
    unread = [text for text in unknown if has_controls and (has_ordinary or (has_several and _CODE.fullmatch(text)))]
    judged = [text for text in unknown if text not in unread]
    told = [remark(STRICT_DOUBT, "types_unknown", header=header, values=judged[:_MOST_LISTED])] if judged else []
    return {text: said for text, said in found.items() if text not in unread}, told
