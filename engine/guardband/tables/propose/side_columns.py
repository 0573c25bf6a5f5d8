"""Whether a column gives the side of each limit (`min`, `≥`), or the sign of each result (`<`)."""

from guardband.base.names import fold
from guardband.base.vocabulary import regex
from guardband.tables.propose.columns import LIKELY_HEADER, VALUES, Columns, Guess, Seen
from guardband.tables.propose.first_rows import is_figure
from guardband.tables.propose.flag_columns import are_answers
from guardband.tables.propose.header_words import is_carried, read_header, resembles
from guardband.tables.propose.value_words import direction_of

_SIGN = r"'?(?:[<>≤≥]=?|@signs.below|@signs.above)"


_SHARE = r"%|\b(?:ppm|@in_headers.percent|@in_headers.relative)\b"


_OBSERVED = "@directions.observed|(?:@directions.over|@directions.under)(?: @directions.filler)+"


def as_sides(seen: Seen, columns: Columns) -> Guess | None:
    guess = _signs(seen, columns) or _directions(seen, columns)
    return guess._replace(rests_on=LIKELY_HEADER) if guess and _heads_sides(seen) else guess


def _is_filled_like_limit(at: int, columns: Columns) -> bool:
    limit = columns.at("limit")
    return limit is not None and all(cells[at] not in ("", "=") for cells in columns.rows if is_figure(cells[limit]))


def _whose_sign(at: int, values: list[str], columns: Columns) -> str:
    """`flag` for the result's, `direction` for the limit's, and nothing where neither place nor signs tell."""
    by_result = columns.is_beside(at, "result")
    by_limit = columns.is_beside(at, "limit") and all(map(direction_of, values))
    # Every limit has its sign, but only some results do; and no result has ≤ or ≥.
    on_every_row = _is_filled_like_limit(at, columns)
    if by_limit and any(direction_of(value) in ("lower", "upper") for value in values):
        return "direction"
    if by_limit and on_every_row:
        return "" if by_result else "direction"
    return "flag" if columns.at("result") == at + 1 or (not by_limit and (by_result or not on_every_row)) else ""


def with_sign_of_limit(columns: Columns) -> Columns:
    """A column called "Sign" is the result's, unless it plainly is the limit's."""
    at = columns.at("qualifier")
    if at is None or "qualifier" in columns.layout.columns or not columns.is_open("direction"):
        return columns
    values = list(dict.fromkeys(columns.cells(at)))
    if not values or read_header(columns.headers[at]).likely != "sign":
        return columns
    if columns.of_results and _whose_sign(at, values, columns) != "direction":
        return columns
    return columns.without("qualifier").taking("direction", [at], VALUES, consumed=True)


def _heads_sides(seen: Seen) -> bool:
    return seen.likely == "direction" or (resembles(seen.header, "limit") and resembles(seen.header, "kind"))


def _as_side(seen: Seen, columns: Columns, values: tuple[str, ...]) -> Guess:
    """Words that tell where each result lies would, as the sides of its limit, let every result pass."""
    if not columns.of_results or _heads_sides(seen):
        return Guess("field", VALUES, ("direction",), values)
    if is_carried(seen.header):
        return Guess("carried", VALUES)
    if _differs_for_one_limit(seen.at, columns):
        return Guess("doubt", VALUES, ("direction",))
    are_strict = all(direction_of(value) in ("over", "under") for value in values)
    are_observed = all(regex(_OBSERVED).fullmatch(fold(value)) for value in values)
    if are_observed or (are_strict and resembles(seen.header, "outcome")):
        minima = tuple(value for value in values if direction_of(value) in ("lower", "over"))
        return Guess("errors", VALUES, ("direction",), minima) if minima else Guess("carried", VALUES)
    return Guess("field", VALUES, ("direction",), values)


def _differs_for_one_limit(at: int, columns: Columns) -> bool:
    """One limit of one parameter is not a minimum here and a maximum there."""
    parameter, limit = columns.at("parameter"), columns.at("limit")
    if parameter is None or limit is None:
        return False
    sides = {(cells[parameter], cells[limit], direction_of(cells[at])) for cells in columns.rows if cells[limit]}
    minima = {side[:2] for side in sides if side[2] in ("lower", "over")}
    return any(side[:2] in minima for side in sides if side[2] in ("upper", "under"))


def _signs(seen: Seen, columns: Columns) -> Guess | None:
    signs = tuple(value for value in seen.values if regex(_SIGN).fullmatch(fold(value)))
    if not signs or seen.likely == "direction" or (is_carried(seen.header) and signs[0].isalpha()):
        return None
    of_limits = not columns.of_results or (resembles(seen.header, "limit") and columns.has("limit"))
    name = "direction" if of_limits else _whose_sign(seen.at, seen.values, columns)
    if name and columns.may_take(name):
        return _as_side(seen, columns, signs) if name == "direction" else Guess("field", VALUES, (name,), signs)
    choices = tuple(each for each in ("flag", "direction") if columns.may_take(each))
    return Guess("errors", VALUES, choices, signs) if "flag" in choices else Guess("carried", VALUES)


def _directions(seen: Seen, columns: Columns) -> Guess | None:
    if not columns.has("limit") or not columns.may_take("direction") or is_carried(seen.header):
        return None
    if read_header(seen.header).side == "lower" and are_answers(seen):
        return Guess("errors", VALUES, ("direction",), tuple(filter(regex("@flags.yes").fullmatch, seen.values)))
    known = tuple(value for value in seen.values[:50] if direction_of(value))
    is_headed = _heads_sides(seen)
    if is_headed and columns.has("nominal") and (shares := tuple(filter(regex(_SHARE).search, seen.values))):
        return Guess("errors", VALUES, ("limit_unit",), shares)
    if not known:
        return Guess("doubt", VALUES, ("direction",)) if is_headed else None
    if is_headed:
        return Guess("field", VALUES, ("direction",), known)
    if resembles(seen.header, "limit"):
        return _as_side(seen, columns, known)
    # Under an unknown header, "low" and "high" may speak of anything.
    plain = [value for value in known if not regex("@directions.vague").fullmatch(fold(value))]
    # With no "max" in sight, "min" may be minutes.
    may_be_minutes = bool(plain) and all(map(regex("@directions.minutes").fullmatch, plain))
    if may_be_minutes and (resembles(seen.header, "unit") or resembles(seen.header, "time")):
        return None
    if not columns.of_results and len(plain) == len(seen.values):
        return Guess("field", VALUES, ("direction",), known)
    names_kind = resembles(seen.header, "kind") or seen.likely == "sign"
    if may_be_minutes and not names_kind:
        return Guess("errors", VALUES, ("direction",), tuple(plain))
    is_near = columns.is_beside(seen.at, "limit") or names_kind
    if is_near and seen.likely != "remark" and plain and 2 * len(plain) >= len(seen.values):
        return _as_side(seen, columns, known)
    lower = tuple(value for value in plain if direction_of(value) == "lower" and len(value) > 2)
    return Guess("errors", VALUES, ("direction",), lower) if lower else None
