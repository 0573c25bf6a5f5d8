"""In a wide table, grouping each column of results with its uncertainty, flag and limit columns."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from guardband.base.names import fold
from guardband.base.problems import Place, refusal
from guardband.tables.account import Expected
from guardband.tables.headers import is_letter, position, positions
from guardband.tables.layout import Partner, Wide
from guardband.tables.propose.header_words import name_and_unit, read_header, resembles
from guardband.tables.propose.margins import said_by

# What a column may give for the result beside it, by what its header says.
PARTNER_FIELDS = {
    **{name: name for name in ("uncertainty", "qualifier", "unit", "limit", "lower", "upper", "loq", "ulq")},
    "flag": "qualifier",
    "sign": "qualifier",
    "status": "qualifier",
}
# Columns of yes and no. They belong to one result only if they name it, or come again with each.
ANSWER_FIELDS = ("valid", "withdrawn", "detected", "not_detected")
_WHOLE = ("", "result")

_SIDES = ("left", "right")


@dataclass(frozen=True)
class ColumnGroup:
    """The column `at` has the results of `name`, and its `partners` their other fields."""

    at: int
    name: str
    unit: str = ""
    partners: dict[str, int] = field(default_factory=dict)


class _Part(NamedTuple):
    """A column that gives `field` for `name`. Either may be left unsaid."""

    field: str
    name: str
    unit: str


def _part(text: str) -> str:
    said = said_by(text)
    return said if said == "result" else PARTNER_FIELDS.get(said, "")


def part_named(header: str, expected: Expected) -> tuple[str, str]:
    """The field and the name in `U`, `Nitrate`, `Nitrate result`, `U (Nitrate)`, `Nitrate_flag` or `Sample no: 5`."""
    name = name_and_unit(header)[0]
    if (labelled := re.fullmatch(r"([^:]+): ?(.+)", name)) and said_by(labelled[1]) == "sample":
        return "", labelled[2]
    if expected.knows(name) or expected.knows(header):
        return "", name if expected.knows(name) else header
    if enclosed := re.fullmatch(r"(.+?) ?\((.+)\)", name):
        for outer, inner in (enclosed.groups(), enclosed.groups()[::-1]):
            if _part(outer) and (expected.knows(inner) or not _part(name) or read_header(name).unread == inner):
                return _part(outer), inner
    if _part(header):
        return _part(header), ""
    for gap in re.finditer(r"[ _]+(?:[-–:] )?|(?<=±)|(?=±)", name):
        before, after = name[: gap.start()].rstrip(","), name[gap.end() :]
        for part, rest in ((before, after), (after, before)):
            if rest and _part(part):
                return _part(part), rest
            if said_by(part) in ANSWER_FIELDS and expected.knows(rest):
                return said_by(part), rest
    return ("uncertainty", "") if resembles(name, "uncertainty") else ("", name)


def repeated_answers(headers: Mapping[int, str]) -> set[int]:
    repeats = Counter(headers.values())
    return {at for at, header in headers.items() if repeats[header] > 1 and said_by(header) in ANSWER_FIELDS}


def plain_groups(wide: Wide, headers: Sequence[str], names: Mapping[int, str]) -> list[ColumnGroup]:
    """Every column is a result, but for those that the layout's `beside` names."""
    named = {at: (name, "") if "unit" in wide.rows else name_and_unit(name) for at, name in names.items()}
    groups = []
    for at, (name, unit) in named.items():
        found = {field: _beside(headers, at, pattern, name) for field, pattern in wide.beside.items()}
        groups.append(
            ColumnGroup(at, name, unit, {field: other for field, other in found.items() if other is not None})
        )
    partners = {at for group in groups for at in group.partners.values()}
    return [group for group in groups if group.at not in partners]


def _beside(headers: Sequence[str], at: int, pattern: str, name: str) -> int | None:
    """Of several columns with the partner's header, the nearest."""
    wanted = fold(pattern.replace("{parameter}", name))
    found = [other for other, header in enumerate(headers) if wanted in (fold(header), fold(name_and_unit(header)[0]))]
    return min((other for other in found if other != at), key=lambda other: (abs(other - at), other < at), default=None)


def headed_groups(
    names: Mapping[int, str], parts: Mapping[int, str], expected: Expected, *, crosstab: bool
) -> list[ColumnGroup]:
    """`names` head the columns. `parts` say what each holds, where a row of its own does."""
    said = {at: _read(names[at], parts.get(at, ""), expected) for at in names}
    said |= {at: _Part(said_by(names[at]), "", "") for at in repeated_answers(names)}
    results = [at for at, part in said.items() if part.field in _WHOLE]
    wholes = {fold(said[at].name) for at in results}
    repeats = Counter(part.field for part in said.values())
    for at, part in [(at, part) for at, part in said.items() if at not in results]:
        is_lone = not part.name and repeats[part.field] == 1 and len(results) > 1
        is_stray = part.name and fold(part.name) not in wholes and not resembles(names[at], "uncertainty")
        # One U among many parameters is uranium.
        is_symbol = is_lone and not crosstab and name_and_unit(names[at])[0] == "U"
        if is_stray and part.field == "uncertainty" and _part(names[at]):
            said[at] = part._replace(name="")
        elif (is_stray or is_symbol) and not parts.get(at):
            said[at] = _Part("", *name_and_unit(names[at]))
        elif is_lone and _serves_all(part.field, between=results[0] < at < results[-1], crosstab=crosstab):
            del said[at]
    groups = [ColumnGroup(at, part.name, part.unit) for at, part in said.items() if part.field in _WHOLE]
    flags_lead = [part.field for part in said.values()][:1] == ["qualifier"]
    for at, part in said.items():
        if part.field not in _WHOLE and (owner := _owner(at, part, groups, flags_lead and part.field == "qualifier")):
            owner.partners.setdefault(part.field, at)
    return groups


def _serves_all(field: str, *, between: bool, crosstab: bool) -> bool:
    """Of a field with one column among several of results. Different parameters do not share an uncertainty."""
    if field == "uncertainty":
        return crosstab and not between
    return field != "qualifier" or not between


def _read(name: str, part: str, expected: Expected) -> _Part:
    whole, unit = name_and_unit(name)
    if _part(part):
        return _Part(
            _part(part),
            "" if _part(name) and not expected.knows(whole) and (len(name) > 1 or name == part) else whole,
            name_and_unit(part)[1] or unit,
        )
    field, rest = part_named(name, expected)
    return _Part(field, rest, "" if rest == name else unit)


def _owner(at: int, part: _Part, groups: list[ColumnGroup], stands_before: bool) -> ColumnGroup | None:
    """The nearest result of the partner's name, or else the one that it follows."""
    if namesakes := [group for group in groups if part.name and fold(group.name) == fold(part.name)]:
        return min(namesakes, key=lambda group: (abs(group.at - at), group.at > at))
    if stands_before:
        return next((group for group in groups if group.at > at), None)
    return next((group for group in reversed(groups) if group.at < at), None)


def header_pattern(header: str) -> str:
    """`U1` and `U2` are alike."""
    return re.sub("[0-9]+", "0", fold(header))


def partner_columns(wide: Wide, headers: Sequence[str], span: range) -> dict[int, Partner]:
    """The columns that the layout's `partners` name."""
    found: dict[int, Partner] = {}
    for key, partner in wide.partners.items():
        alike = [at for at in span if header_pattern(headers[at]) == header_pattern(key)]
        found |= dict.fromkeys(
            positions(headers, key) if is_letter(key) or partner.of not in _SIDES else alike, partner
        )
    return found


def with_partners(
    groups: list[ColumnGroup], partners: Mapping[int, Partner], headers: Sequence[str], place: Place
) -> list[ColumnGroup]:
    """A partner without a column of results, or the second for one field, is left over, and so is told of."""
    given: dict[int, dict[str, int]] = {group.at: {} for group in groups}
    for at, partner in sorted(partners.items()):
        if partner.of not in _SIDES:
            owner = position(headers, partner.of, place)
            if owner not in given:
                raise refusal("reading.no_results_under", place, header=partner.of)
        elif partner.of == "left":
            owner = max((each for each in given if each < at), default=-1)
        else:
            owner = min((each for each in given if each > at), default=-1)
        given.get(owner, {}).setdefault(partner.field, at)
    return [replace(group, partners=group.partners | given[group.at]) for group in groups]


def numbered_partners(headers: Sequence[str]) -> dict[str, Partner]:
    """`U1`, `U2` and so on, each right after a column of its own. Side by side, or alone, they are samples."""
    found = {}
    for pattern in dict.fromkeys(map(header_pattern, headers)):
        columns = [at for at, header in enumerate(headers) if header_pattern(header) == pattern]
        if pattern.count("0") != 1 or not columns[0] or not (field := _part(pattern.replace("0", "").strip(" _-"))):
            continue
        numbers = [re.sub("[^0-9]", "", headers[at]) for at in columns]
        before = [headers[at - 1] for at in columns]
        counts = numbers == [str(number) for number in range(1, len(columns) + 1)]
        is_in_step = counts or all(map(str.endswith, before, numbers))
        if field != "result" and is_in_step and columns[1:] and all(header_pattern(each) != pattern for each in before):
            found[headers[columns[0]]] = Partner(field)
    return found
