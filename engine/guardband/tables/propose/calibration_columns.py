"""Finding the columns of a calibration table: nominal value, reading, error and tolerance."""

from collections.abc import Iterator
from contextlib import suppress

from guardband.base.messages import Message
from guardband.base.names import fold
from guardband.base.problems import Unreadable
from guardband.base.vocabulary import regex
from guardband.core.quantities import units
from guardband.core.quantities.notation import read_limit, read_result
from guardband.tables.account import DOUBT, NOTICE, PROBLEM, STRICT_DOUBT, Remark, remark
from guardband.tables.propose.columns import LIKELY_HEADER, LIMIT_FIELDS, POSITION, VALUES, Columns
from guardband.tables.propose.first_rows import figure_in
from guardband.tables.propose.header_words import name_and_unit, read_header
from guardband.tables.read.directions import of_the_error

_LISTS = {
    "nominal": ("reference", "nominal"),
    "reading": ("reading",),
    "range": ("range",),
    "resolution": ("resolution",),
}


def with_calibration(columns: Columns) -> Columns:
    """Gives such a table's columns their fields, and its layout what is `judged`."""
    has_nominal = columns.has("nominal") or bool(columns.likely("reference", "nominal"))
    if (has_nominal or columns.likely("error")) and not columns.has_limit:
        columns = columns.taking_one("lower", columns.likely("minus_tolerance"), LIKELY_HEADER)
        columns = columns.taking_one("upper", columns.likely("plus_tolerance"), LIKELY_HEADER)
    tolerances = [] if columns.has_limit else columns.likely("permissible_error", "tolerance")
    columns = columns.taking_one("result", _errors(columns, tolerances, has_nominal), LIKELY_HEADER)
    given = columns.layout.judged
    judged, told = (given, []) if given else _judged(columns, tolerances, has_nominal)
    columns = columns.with_layout(judged=judged).telling(*told)
    if judged in ("", "value"):
        return _as_plain(columns, tolerances)
    of_readings = judged in ("difference", "reading")
    if of_readings and "result" in columns.found:
        columns = columns.without("reading").taking("reading", columns.found["result"], POSITION, consumed=True)
    for name, lists in _LISTS.items():
        rivals = columns.likely(*lists) if columns.is_open(name) else []
        columns = columns.taking_one(name, rivals if of_readings or not rivals[1:] else [], LIKELY_HEADER)
    if "result" not in columns.found:
        columns = columns.taking("result", columns.found.get("reading", []), LIKELY_HEADER)
    columns = columns.taking_one("limit", tolerances, LIKELY_HEADER)
    return columns if judged == "reading" and "nominal" in columns.found else columns.telling(*_remarks(columns))


def _errors(columns: Columns, tolerances: list[int], has_nominal: bool) -> list[int]:
    """The columns of errors, or else of corrections, in a table that has none of results."""
    if not columns.is_open("result"):
        return []
    errors = columns.likely("error")
    if errors or (has_nominal and _has_readings(columns)):
        return [at for at in errors if _suits(columns, at, tolerances)] or errors
    return _corrections(columns, tolerances, has_nominal)


def _has_readings(columns: Columns) -> bool:
    return columns.has("reading") or bool(columns.likely("reading"))


def _judged(columns: Columns, tolerances: list[int], has_nominal: bool) -> tuple[str, list[Remark]]:
    """What the limits bound. Where that rests on the figures, and not on headers alone, it is told."""
    result = columns.at("result")
    if result is not None and _says(columns, "result") == "error":
        return "error", []
    if result is not None and _corrections(columns, tolerances, has_nominal):
        return "correction", []
    if not has_nominal or (result is None and not _has_readings(columns)):
        return "", []
    if result is None and not (columns.has_limit or tolerances):
        return _as_specified(columns)
    if result is None:
        judged = "difference"
    elif tolerances or _has_tolerances(columns) or _is_near_nominal(columns) or _dwarfs_limits(columns, result):
        judged = "difference" if _is_near_nominal(columns) or _follows_nominal(columns, result) else "error"
    else:
        judged = "value"
    told = []
    limit = (tolerances or columns.found.get("limit", []))[:1]
    if judged == "difference" and limit and (kinds := _kinds_near_nominal(columns, limit[0])):
        is_named = "result" in columns.layout.columns
        judged = "reading" if is_named or kinds != {"two-sided"} else judged
        if read_header(columns.headers[limit[0]]).likely == "tolerance" and judged == "reading" and not is_named:
            told.append(remark(PROBLEM, "tolerance_unclear", header=columns.key(limit[0])))
    if judged == "reading" or (result is not None and (columns.has_limit or tolerances)):
        told.append(remark(STRICT_DOUBT, "judged_guessed", judged=Message(f"account.judged_{judged}"), name=judged))
    return judged, told


def _is_correction(header: str) -> bool:
    return bool(regex("@instruments.correction").fullmatch(name_and_unit(header)[0]))


def _is_of_errors(columns: Columns) -> bool:
    return any(_says(columns, name).endswith(("tolerance", "permissible_error")) for name in LIMIT_FIELDS)


def _corrections(columns: Columns, tolerances: list[int], has_nominal: bool) -> list[int]:
    """They stand in for the errors only against a tolerance: a corrected reading may have limits of its own."""
    limits = tolerances or [
        at for name in sorted(LIMIT_FIELDS) for at in columns.found.get(name, ()) if _is_of_errors(columns)
    ]
    if not limits or (not has_nominal and all(_says_where(cell) for at in limits for cell in columns.cells(at))):
        return []
    candidates = columns.free if columns.is_open("result") else columns.found.get("result", [])
    return [at for at in candidates if _is_correction(columns.headers[at])]


def _says(columns: Columns, name: str) -> str:
    at = columns.at(name)
    return "" if at is None else read_header(columns.headers[at]).likely


def _suits(columns: Columns, at: int, tolerances: list[int]) -> bool:
    """Of an absolute and a relative error, the one in the tolerance's kind of unit."""
    limit = tolerances[:1] or columns.found.get("limit", [])
    return bool(limit) and read_header(columns.headers[at]).percent == read_header(columns.headers[limit[0]]).percent


def _has_tolerances(columns: Columns) -> bool:
    at = columns.at("limit")
    cells = [] if at is None else columns.cells(at)
    signed = bool(cells) and all(cell.startswith(("±", "+")) for cell in cells)
    return signed or _is_of_errors(columns)


def _nominal_at(columns: Columns) -> int:
    return (columns.found.get("nominal") or columns.likely("reference", "nominal"))[0]


def _is_near_nominal(columns: Columns) -> bool:
    """Whether some result lies near its nominal value, and its bare limit is a small part of that value.

    One such row shows that the results are readings and the limits tolerances, however bad the other rows are.
    """
    if "limit" not in columns.found:
        return False
    read = (_nominal_at(columns), columns.found["result"][0], columns.found["limit"][0])
    rows = [[figure_in(cells[at]) for at in read] for cells in columns.rows]
    return any(
        5 * max(abs(value - whole), abs(limit)) < abs(whole)
        for whole, value, limit in rows
        if whole and value and limit
    )


def _dwarfs_limits(columns: Columns, result: int) -> bool:
    """Whether bare limits are small beside the nominal values, and the results follow those or fall below zero."""
    if "limit" not in columns.found or read_header(columns.headers[columns.found["limit"][0]]).side:
        return False
    pairs = [
        [figure_in(cells[at]) for at in (_nominal_at(columns), columns.found["limit"][0])] for cells in columns.rows
    ]
    small = [5 * abs(limit) < abs(whole) for whole, limit in pairs if whole and limit]
    is_signed = any((figure_in(cell) or 0) < 0 for cell in columns.cells(result))
    return 2 * sum(small) > len(small) and (is_signed or _follows_nominal(columns, result))


def _kinds_near_nominal(columns: Columns, at: int) -> set[str]:
    """The kinds of the limits, if all lie near their nominal values: `max. 105` beside 100 is no tolerance."""
    rows = [cells for cells in columns.rows if cells[at] and figure_in(cells[_nominal_at(columns)])]
    kinds = {_kind_near_nominal(columns, cells, at) for cells in rows}
    return set() if "" in kinds or read_header(columns.headers[at]).likely == "permissible_error" else kinds


def _kind_near_nominal(columns: Columns, cells: list[str], at: int) -> str:
    """The kind of a row's limit, if it lies nearer to the nominal value than to zero."""
    named = {name: cells[found[0]] for name, found in columns.found.items() if name in ("unit", "limit_unit")}
    with suppress(Unreadable):
        nominal, (limit, unit) = read_result(cells[_nominal_at(columns)]), read_limit(cells[at])
        whole = nominal.unit or read_header(columns.headers[_nominal_at(columns)]).unit or named.get("unit", "")
        unit = unit or read_header(columns.headers[at]).unit or named.get("limit_unit") or named.get("unit") or whole
        if limit and nominal.value and not cells[at].startswith(("±", "+")):
            limit = limit.shifted(units.places_between(unit, whole))
            return limit.kind if of_the_error(limit, nominal.value) is not limit else ""
    return ""


def _follows_nominal(columns: Columns, result: int) -> bool:
    """A column called "Result" holds readings if they lie nearer to the nominal values than to zero."""
    nominal = _nominal_at(columns)
    pairs = [(figure_in(cells[result]), figure_in(cells[nominal])) for cells in columns.rows]
    nearer = [abs(value - whole) < abs(value) for value, whole in pairs if value is not None and whole]
    return 2 * sum(nearer) > len(nearer)


def _as_specified(columns: Columns) -> tuple[str, list[Remark]]:
    """A specification's limits are the error's where they lie about zero, and else the reading's."""
    at, expected = columns.at("parameter"), columns.expected
    names = [columns.layout.constants.get("parameter", "")] if at is None else columns.cells(at)
    about_zero = {fold(name) in map(fold, expected.tolerances) for name in names if expected.knows(name)}
    told = [remark(PROBLEM, "limits_of_two_kinds")] if len(about_zero) > 1 else []
    return "difference" if True in about_zero else "reading", told


def _as_plain(columns: Columns, tolerances: list[int]) -> Columns:
    """Without nominal values a reading is the result, and a tolerance is a limit only if it says where it lies."""
    if columns.is_open("result"):
        readings = columns.found.get("reading") or columns.likely("reading")
        columns = columns.without("reading").taking_one("result", readings, LIKELY_HEADER)
    if not columns.expected.parameters and columns.is_open("limit"):
        columns = columns.taking_one(
            "limit", [at for at in tolerances if all(map(_says_where, columns.cells(at)))], VALUES
        )
    return columns


def _says_where(tolerance: str) -> bool:
    """`10 ± 0.5` and `9.5-10.5` do, but `0.5` and `±0.5` do not."""
    with suppress(Unreadable):
        limit, _ = read_limit(tolerance)
        return limit is None or (limit.kind == "two-sided" and not tolerance.startswith(("±", "+")))
    return False


def _remarks(columns: Columns) -> Iterator[Remark]:
    keys = {name: columns.key(found[0]) for name, found in columns.found.items()}
    if columns.layout.judged == "difference" and "nominal" in keys and "reading" in keys:
        yield remark(NOTICE, "error_calculated", reading=keys["reading"], nominal=keys["nominal"])
    if columns.layout.judged == "correction" and "result" in keys:
        yield remark(NOTICE, "error_from_correction", header=keys["result"])
    limits = columns.cells(columns.found["limit"][0]) if "limit" in columns.found else []
    if columns.is_open("resolution") and any(regex(r"[0-9] ?@tolerances.digits\b").search(cell) for cell in limits):
        yield remark(DOUBT, "digit_assumed")
