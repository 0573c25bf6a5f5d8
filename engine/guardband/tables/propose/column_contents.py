"""Deciding what the remaining columns hold, from their headers and values together.

Each role is asked, by itself, whether a column may have it, and answers with a guess and its evidence. The guess with
the best evidence stands. A column whose meaning is plain gets its field. One that may change a verdict makes errors of
the rows concerned, or stops the job if that is all of them. One that only might is a doubt.
"""

from collections.abc import Callable, Iterator, Mapping

from guardband.base.messages import Message, area
from guardband.tables.account import DOUBT, NOTICE, PROBLEM, Remark, remark
from guardband.tables.formats.grid import column_letter
from guardband.tables.headers import FLAG_FIELDS, field_label, is_letter
from guardband.tables.propose.column_profiles import Profile
from guardband.tables.propose.columns import (
    LIKELY_HEADER,
    RESEMBLANCE,
    SOME_VALUES,
    VALUES,
    Columns,
    Guess,
    Seen,
    asked_for,
)
from guardband.tables.propose.first_rows import is_figure
from guardband.tables.propose.flag_columns import as_flags, headed_flags
from guardband.tables.propose.header_words import is_carried, read_header, resembles
from guardband.tables.propose.margins import is_summary
from guardband.tables.propose.side_columns import as_sides, with_sign_of_limit
from guardband.tables.propose.unit_columns import as_basis, as_factor, as_units, with_detection_limit
from guardband.tables.propose.value_words import meanings

Role = Callable[[Seen, Columns], Guess | None]
_ALIKE = ("uncertainty", "unit", "sample", "parameter")
_OF_LIMITS: tuple[Role, ...] = (as_sides, as_units)
_OF_RESULTS: tuple[Role, ...] = (*_OF_LIMITS, as_flags, as_basis, as_factor)
# Both run from the weakest to the strongest.
_EVIDENCE = ("", RESEMBLANCE, SOME_VALUES, VALUES, LIKELY_HEADER)
_EFFECTS = ("carried", "doubt", "errors", "stop", "field")
_UNKNOWN = Guess("carried", "")


def with_contents(columns: Columns, profiles: Mapping[int, Profile]) -> tuple[Columns, dict[int, Guess]]:
    """The columns with the fields that their contents show, and the guess on each that was looked at."""
    columns = with_sign_of_limit(columns)
    taken: dict[int, Guess] = {}
    while True:
        asked = asked_for(columns)
        guesses = {at: _guess(at, profiles[at], columns, at in asked) for at in columns.unused if at in profiles}
        fields = [at for at, guess in guesses.items() if guess.how == "field"]
        if not fields:
            return with_detection_limit(columns), dict(sorted((guesses | taken).items()))
        # The others are asked again, since a field that has its column changes what they can be.
        best = max(fields, key=lambda at: _strength(guesses[at]))
        taken[best] = guesses[best]
        columns = columns.taking(guesses[best].fields[0], [best], guesses[best].rests_on)


def _strength(guess: Guess) -> tuple[int, int]:
    return _EVIDENCE.index(guess.rests_on), _EFFECTS.index(guess.how)


def _guess(at: int, profile: Profile, columns: Columns, is_asked: bool) -> Guess:
    said = read_header(columns.headers[at])
    likely = said.likely or "flag" * (said.field == "qualifier")
    seen = Seen(at, columns.headers[at], likely, list(profile.values), profile.has_blanks)
    if is_asked:
        # A column by which a rule or a limit is chosen is understood, but may be a status as well.
        guess = headed_flags(seen, columns) if seen.values else None
        guesses = [guess] if guess and guess.how == "field" else []
    else:
        roles = (_OF_RESULTS if columns.of_results else _OF_LIMITS) if seen.values else ()
        guesses = [guess for role in (*roles, _lookalike) if (guess := role(seen, columns))]
    guess = _for_one_result(max(guesses, key=_strength, default=_UNKNOWN), columns)
    return _when_carried(guess) if at in columns.carried else guess


def _when_carried(guess: Guess) -> Guess:
    """A column that a layout lists as carried never gains a meaning. If it comes to look like a field, that is told."""
    if guess.how == "field" and not guess.values:
        return _UNKNOWN
    return guess._replace(how="doubt") if guess.how in ("field", "errors") else guess


def _for_one_result(guess: Guess, columns: Columns) -> Guess:
    """In a row of several results, a flag that stands beside none of them may be meant for any."""
    name = guess.fields[0] if guess.how == "field" else ""
    if name not in FLAG_FIELDS or not columns.layout.wide or not columns.layout.wide.grouped:
        return guess
    is_sided = any(meanings(value, name) & {"below", "above"} for value in guess.values)
    return guess._replace(how="errors") if is_sided else guess


def remarks_on(columns: Columns, guesses: Mapping[int, Guess]) -> Iterator[Remark]:
    """The one place that tells of columns. Whatever rests on a column's values, or changes some rows, is told."""
    for name, at, rests_on, _ in columns.taken:
        if name == "sample" or not (rests_on in (VALUES, SOME_VALUES) or guesses.get(at, _UNKNOWN).values):
            continue
        if f"means_{name}" in area("account"):
            yield remark(NOTICE, "column_used", header=columns.key(at), meaning=Message(f"account.means_{name}"))
        else:
            yield remark(NOTICE, "column_guessed", header=columns.key(at), label=field_label(name))
    for at, guess in guesses.items():
        key, name = columns.key(at), "".join(guess.fields[:1])
        if guess.how == "stop":
            message = Message(f"reading.{guess.message}", header=columns.headers[at], letter=column_letter(at))
            yield Remark(PROBLEM, message, Message("reading.name_or_dismiss", field=name, letter=column_letter(at)))
        elif guess.how in ("doubt", "errors") and name:
            yield remark(DOUBT, "column_unused", header=key, field=name, label=field_label(name))
        elif guess.how == "doubt":
            yield remark(DOUBT, guess.message or "column_unclear", header=key, values=guess.values[:4])


def _lookalike(seen: Seen, columns: Columns) -> Guess | None:
    """A header that resembles that of a field which has no column, or figures that may be results."""
    side = read_header(seen.header).side
    if side and columns.is_open(side) and columns.found.keys() & {"lower", "upper"}:
        return Guess("stop", RESEMBLANCE, (side,), (), "limit_unread")
    sides = {read_header(header).side for header in columns.headers} - {""}
    if sides == {side} == {"lower"} and columns.has("limit") and columns.is_open(side):
        minima = tuple(filter(is_figure, seen.values))
        return Guess("errors", RESEMBLANCE, (side,), minima) if minima else None
    if resembles(seen.header, "date"):
        is_needed = columns.expected.dated and columns.is_open("date")
        return Guess("stop", RESEMBLANCE, ("date",), (), "dates_unread") if is_needed else _figures(seen, columns)
    name = next((name for name in _ALIKE if resembles(seen.header, name) or seen.likely == name), "")
    name = name or {"error": "uncertainty", "place": "sample"}.get(seen.likely, "")
    is_other = seen.likely in FLAG_FIELDS or seen.at in columns.carried or (name == "sample" and not columns.of_results)
    if name and not is_other and columns.is_open(name):
        return Guess("doubt", RESEMBLANCE, (name,))
    return _figures(seen, columns)


def _figures(seen: Seen, columns: Columns) -> Guess | None:
    """Where results run across the page, figures that were not taken for results may be some, or uncertainties."""
    wide, values = columns.layout.wide, tuple(seen.values)
    if not wide or not wide.grouped or not any(map(is_figure, values)):
        return None
    is_unnamed = wide.crosstab and is_letter(seen.header) and seen.header not in wide.excepted
    if is_unnamed and seen.at - 1 in columns.closed:
        return Guess("errors", RESEMBLANCE, ("uncertainty",), values)
    is_other = (
        seen.likely in ("detection_limit", "sample", "place")
        or resembles(seen.header, "limit")
        or is_summary(seen.header)
        or is_carried(seen.header)
    )
    if is_other or not all(map(is_figure, values)) or (columns.layout.path and not is_unnamed):
        return None
    return Guess("doubt", RESEMBLANCE, (), (), "figures_unjudged")
