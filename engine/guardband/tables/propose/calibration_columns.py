"""Finding the columns of a calibration table: nominal value, reading, error and tolerance."""

from contextlib import suppress

from guardband.base.messages import Message
from guardband.base.names import fold
from guardband.base.problems import Problem, Unreadable
from guardband.base.vocabulary import regex
from guardband.core.quantities import units
from guardband.core.quantities.notation import read_limit, read_result
from guardband.tables.headers import name_and_unit, read_header
from guardband.tables.propose.columns import LIMIT_FIELDS, Columns
from guardband.tables.read.directions import of_the_error

_LISTS = {
    "nominal": ("reference", "nominal"),
    "reading": ("reading",),
    "range": ("range",),
    "resolution": ("resolution",),
}


def find_calibration(columns: Columns) -> str:
    """Gives such a table's columns their fields. Returns what is judged: `error`, `difference`, `reading` or nothing.

    A `difference` is an error that is calculated from the reading.
    """
    has_nominal = columns.has("nominal") or bool(columns.likely("reference", "nominal"))
    if (has_nominal or columns.likely("error")) and not any(map(columns.has, LIMIT_FIELDS)):
        columns.take_one("lower", columns.likely("minus_tolerance"))
        columns.take_one("upper", columns.likely("plus_tolerance"))
    result, has_limit = columns.at("result"), any(map(columns.has, LIMIT_FIELDS))
    tolerances = [] if has_limit else columns.likely("permissible_error", "tolerance")
    if result is None and columns.is_open("result") and (errors := columns.likely("error")):
        columns.take_one("result", [at for at in errors if _suits(columns, at, tolerances)] or errors)
        judged = "error"
    elif result is not None and _says(columns, "result") == "error":
        judged = "error"
    elif result is None and has_nominal and (columns.has("reading") or columns.likely("reading")):
        judged = "difference" if has_limit or tolerances else _as_specified(columns)
    elif corrections := _corrections(columns, tolerances, has_nominal):
        columns.take_one("result", corrections if result is None else [])
        judged = "error"
    elif result is not None and has_nominal and (tolerances or _has_tolerances(columns) or _dwarf_limits(columns)):
        judged = "difference" if _follows_nominal(columns, result) else "error"
    else:
        _take_plain(columns, tolerances)
        return ""
    limit = (tolerances or columns.found.get("limit", []))[:1]
    if judged == "difference" and limit and _bounds_readings(columns, limit[0]):
        judged = "reading"
        columns.take_one("limit", tolerances)
    if judged != "error" and result is not None:
        columns.found["reading"] = [result]
    for name, lists in _LISTS.items():
        rivals = columns.likely(*lists) if columns.is_open(name) else []
        columns.take_one(name, rivals if judged != "error" or not rivals[1:] else [])
    columns.found.setdefault("result", columns.found.get("reading", []))
    if judged == "reading" and "nominal" in columns.found:
        return judged
    columns.take_one("limit", tolerances)
    _tell(columns, judged)
    return judged


def _is_correction(header: str) -> bool:
    return bool(regex("@instruments.correction").fullmatch(name_and_unit(header)[0]))


def _is_of_errors(columns: Columns) -> bool:
    return any(_says(columns, name).endswith(("tolerance", "permissible_error")) for name in LIMIT_FIELDS)


def _corrections(columns: Columns, tolerances: list[int], has_nominal: bool) -> list[int]:
    """They stand in for the errors only against a tolerance: a corrected reading may have limits of its own."""
    limits = tolerances or [at for name in LIMIT_FIELDS for at in columns.found.get(name, ()) if _is_of_errors(columns)]
    if not limits or (not has_nominal and all(_says_where(cell) for at in limits for cell in columns.cells(at))):
        return []
    candidates = columns.free if columns.is_open("result") else columns.found.get("result", [])
    return [at for at in candidates if _is_correction(columns.headers[at])]


def gives_corrections(columns: Columns) -> bool:
    at = columns.at("result")
    return at is not None and _is_correction(columns.headers[at]) and _is_of_errors(columns)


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


def _dwarf_limits(columns: Columns) -> bool:
    """Where every result is near its nominal value and every bare limit a small part of it, that is a tolerance."""
    if "limit" not in columns.found or not ("nominal" in columns.found or columns.likely("reference", "nominal")):
        return False
    read = (_nominal_at(columns), columns.found["result"][0], columns.found["limit"][0])
    rows = [[_figure(cells[at]) for at in read] for cells in columns.rows]
    small = [
        5 * max(abs(value - whole), abs(limit)) < abs(whole)
        for whole, value, limit in rows
        if whole and value and limit
    ]
    return bool(small) and all(small)


def _bounds_readings(columns: Columns, at: int) -> bool:
    """`max. 105` beside a nominal 100 is no tolerance. Nor is `98-102`, of a reading named as the result."""
    headed, is_named = read_header(columns.headers[at]).likely, "result" in columns.layout.columns
    rows = [cells for cells in columns.rows if cells[at] and _figure(cells[_nominal_at(columns)])]
    kinds = {_kind_near_nominal(columns, cells, at) for cells in rows}
    if headed == "permissible_error" or not kinds or "" in kinds:
        return False
    if headed == "tolerance" and not is_named and kinds != {"two-sided"}:
        message = Message("reading.tolerance_unclear", header=columns.key(at))
        columns.findings.problems.append(Problem(message, columns.place))
    return is_named or kinds != {"two-sided"}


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
    pairs = [(_figure(cells[result]), _figure(cells[nominal])) for cells in columns.rows]
    nearer = [abs(value - whole) < abs(value) for value, whole in pairs if value is not None and whole]
    return 2 * sum(nearer) > len(nearer)


def _figure(text: str) -> float | None:
    try:
        value = read_result(text).value
    except Unreadable:
        return None
    return None if value is None else float(value)


def _as_specified(columns: Columns) -> str:
    """A specification's limits are the error's where they lie about zero, and else the reading's."""
    at, expected = columns.at("parameter"), columns.expected
    names = [columns.layout.constants.get("parameter", "")] if at is None else columns.cells(at)
    about_zero = {fold(name) in map(fold, expected.tolerances) for name in names if expected.knows(name)}
    if len(about_zero) > 1:
        columns.findings.problems.append(Problem(Message("reading.limits_of_two_kinds"), columns.place))
    return "difference" if True in about_zero else "reading"


def _take_plain(columns: Columns, tolerances: list[int]) -> None:
    """Without nominal values a reading is the result, and a tolerance is a limit only if it says where it lies."""
    if columns.is_open("result"):
        columns.take_one("result", columns.found.pop("reading", []) or columns.likely("reading"))
    if not columns.expected.parameters and columns.is_open("limit"):
        columns.take_one("limit", [at for at in tolerances if all(map(_says_where, columns.cells(at)))])


def _says_where(tolerance: str) -> bool:
    """`10 ± 0.5` and `9.5-10.5` do, but `0.5` and `±0.5` do not."""
    with suppress(Unreadable):
        limit, _ = read_limit(tolerance)
        return limit is None or (limit.kind == "two-sided" and not tolerance.startswith(("±", "+")))
    return False


def _tell(columns: Columns, judged: str) -> None:
    keys = {name: columns.key(found[0]) for name, found in columns.found.items() if found}
    if judged == "difference" and "nominal" in keys and "reading" in keys:
        columns.findings.notices.append(
            Message("reading.error_calculated", reading=keys["reading"], nominal=keys["nominal"])
        )
    if judged == "error" and gives_corrections(columns):
        columns.findings.notices.append(Message("reading.error_from_correction", header=keys["result"]))
    limits = columns.cells(columns.found["limit"][0]) if "limit" in columns.found else []
    if columns.is_open("resolution") and any(regex(r"[0-9] ?@tolerances.digits\b").search(cell) for cell in limits):
        columns.findings.doubts.append(Message("reading.digit_assumed"))
