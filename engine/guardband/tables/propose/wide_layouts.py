"""Guessing the layout of a table whose results run across the page."""

import re
from collections import Counter
from dataclasses import replace

from guardband.base.names import fold
from guardband.base.vocabulary import regex
from guardband.core.quantities.bases import basis_of
from guardband.tables.account import Expected
from guardband.tables.headers import key_of, positions
from guardband.tables.layout import Layout, Partner, Wide
from guardband.tables.propose.column_groups import (
    PARTNER_FIELDS,
    numbered_partners,
    part_named,
    partner_columns,
    repeated_answers,
)
from guardband.tables.propose.first_rows import Top, figure_in, is_date, is_figure, is_result, is_unit, unit_in
from guardband.tables.propose.header_words import (
    columns_called,
    is_carried,
    name_and_unit,
    read_header,
    resembles,
    words_of,
)
from guardband.tables.propose.margins import (
    OF_SAMPLES,
    header_block,
    holds_flags,
    is_summary,
    label_of,
    row_field,
    said_by,
)
from guardband.tables.propose.summary_rows import Counts
from guardband.tables.propose.value_words import direction_of

_ROWS_TRIED = 40
_OVER_SAMPLES = ("result", "sample", "place")
_LIMITS = ("limit", "lower", "upper")


def across(top: Top, layout: Layout, expected: Expected) -> Layout | None:
    """The specification's names are the best evidence: along a row they make it wide, down a column a crosstab."""
    cells = ((number, at, cell) for number, row in top.rows.items() for at, cell in enumerate(row) if cell)
    known = [(number, at) for number, at, cell in cells if expected.parameters and _is_known(cell, expected)]
    rows = Counter(number for number, _ in known if layout.header_row in (None, number))
    row, along = rows.most_common(1)[0] if rows else (0, 0)
    column, down = Counter(at for _, at in known).most_common(1)[0] if known else (0, 0)
    header = _parameter_header(top, layout)
    if along > 1 or (along and not header and not any(map(is_figure, top.rows[row]))):
        return _wide(top, row, layout, expected)
    if header:
        return _crosstab(top, *header, layout, expected)
    if down and (row := layout.header_row or _row_of_samples(top, min(n for n, at in known if at == column), column)):
        return _crosstab(top, row, column, layout, expected)
    row = layout.header_row or _row_of_names(top)
    return _wide(top, row, layout, expected) if row else None


def _is_known(header: str, expected: Expected) -> bool:
    if header[0].isdigit() and is_figure(header):
        return False
    field, name = part_named(header, expected)
    return field in ("", "result") and expected.knows(name)


def _parameter_header(top: Top, layout: Layout) -> tuple[int, int] | None:
    named = layout.columns.get("parameter", ())
    for number, cells in top.rows.items():
        found = [at for name in named for at in positions(cells, name)]
        found = found or [at for at, cell in enumerate(cells) if not named and said_by(cell) == "parameter"]
        if found and layout.header_row in (None, number) and not any(map(is_figure, cells[: found[0] + 1])):
            return number, found[0]
    return None


def _row_of_samples(top: Top, known: int, column: int) -> int:
    """The last row of names above the figures, where no header says "Parameter"."""
    for number in reversed([number for number in top.rows if number < known]):
        cells = top.row(number)[column + 1 :]
        names = [cell for cell in cells if cell and not (is_result(cell) or is_unit(cell) or is_date(cell))]
        if said_by(top.row(number)[column]) in ("sample", "place") or (names and not any(map(is_figure, cells))):
            return number
    return 0


def _row_of_names(top: Top) -> int:
    """Without a specification: the row above the figures that has most names for their columns."""
    rows = dict(list(top.rows.items())[:_ROWS_TRIED])
    numeric = {at for cells in rows.values() for at, cell in enumerate(cells) if is_figure(cell)}
    names = {
        number: len(
            {cell for at, cell in enumerate(cells) if at in numeric and cell and not (is_unit(cell) or said_by(cell))}
        )
        for number, cells in rows.items()
        if not any(map(is_result, filter(None, cells)))
    }
    return max(names, key=names.__getitem__) if any(names.values()) else 0


def _settled(headers: list[str], layout: Layout, expected: Expected) -> set[int]:
    """The columns that the user has spoken for, or that a rule asks for."""
    names = [*layout.ignore, *layout.only, *layout.skip, *(key for keys in layout.columns.values() for key in keys)]
    asked = [header for header in expected.headers if not expected.knows(header)]
    return {at for name in names for at in positions(headers, name)} | {
        at for name in asked for at in columns_called(headers, name)
    }


def _holds_results(top: Top, at: int, under: int) -> bool:
    """A formula without its value and a spreadsheet's error stand for results, and must not be passed over."""
    cells = top.column(at, under)
    return 3 * sum(is_result(cell) or bool(re.match("=.|#[A-Z]{3}|#N/", cell)) for cell in cells) >= len(cells)


def _holds_sides(cells: list[str]) -> bool:
    return bool(cells) and all(map(direction_of, cells))


def _wide(top: Top, row: int, layout: Layout, expected: Expected) -> Layout | None:
    """From the first column that the specification knows, or that has a unit."""
    headers = top.row(row)
    settled = _settled(headers, layout, expected)
    partners = _numbered_partners(top, row, ["" if _is_known(each or "-", expected) else each for each in headers])
    numbered = set(partner_columns(Wide(partners=partners), headers, range(top.width)))
    headed = [at for at, header in enumerate(headers) if header and at not in settled and at not in numbered]
    known = {at for at in headed if _is_known(headers[at], expected)}
    named = [at for at in headed if at in known or _is_name(headers[at])]
    start = min(known or [at for at in named if any(map(is_figure, top.column(at, row)))], default=0)
    below = header_block(top, row, start, None, expected)
    end = max([row, *below])
    named = [at for at in named if at in known or _holds_results(top, at, end)]
    rows = _rows(top, row, below, named)
    unit_row = top.row(top.numbered(rows.get("unit", 0)))
    with_unit = {at for at in named if name_and_unit(headers[at])[1] or unit_row[at]}
    fields = Counter(map(said_by, headers))
    own_limits = rows.keys() & _LIMITS or any(fields[name] > 1 for name in _LIMITS)
    results = known | with_unit or set(named if own_limits else ())
    if not results or (not known and not own_limits and fields.keys() & {"parameter", *_LIMITS}):
        return None
    if any(_names_parts(top.column(at, end)) for at in range(min(results))):
        return None
    flags = {at for at in range(top.width) if at not in known and holds_flags(top, row, at, end)}
    parts = flags | numbered | {at for at in headed if part_named(headers[at], expected)[0]}
    parts |= repeated_answers({at: headers[at] for at in headed})
    parts |= {at for at, header in enumerate(headers) if not header and "fields" in rows}
    first = min(results)
    # Where nothing has a unit, the figures before the first known parameter are parameters too.
    while first > 1 and not with_unit and first - 1 in named and top.column(first - 1, end):
        first -= 1
    first = min([first, *(at for at in parts if expected.knows(part_named(headers[at] or "-", expected)[1]))])
    if first - 1 in flags or (first - 1 in parts and said_by(headers[first - 1]) in ("qualifier", "flag", "sign")):
        first -= 1
    others = [
        at for at in range(first, top.width) if at not in {*named, *parts} and (headers[at] or top.column(at, row))
    ]
    excepted = tuple(key_of(headers, at) for at in others)
    wide = Wide(key_of(headers, first), rows=rows, partners=partners, excepted=excepted, grouped=True)
    return replace(layout, header_row=row, wide=wide)


def _is_name(header: str) -> bool:
    """K is potassium and U uranium, unless they turn out to stand beside a result."""
    name = name_and_unit(header)[0]
    return name in ("K", "U") or not (said_by(header) or is_carried(header) or resembles(header, "date"))


def _rows(top: Top, row: int, below: list[int], columns: list[int]) -> dict[str, int | str]:
    """What the other rows of a wide table's header, and labelled rows under its results, give for each column."""
    rows: dict[str, int | str] = {}
    start = min(columns, default=0)
    for number in [*below, *top.over(row)]:
        cells = [cell for cell in top.row(number)[start:] if cell not in ("", "-")]
        own = [cell for at in columns if (cell := top.row(number)[at]) not in ("", "-")]
        if cells and 2 * sum(said_by(cell) in ("result", *PARTNER_FIELDS) for cell in cells) > len(cells):
            rows.setdefault("fields", number)
        elif any(each and 2 * sum(map(is_unit, each)) >= len(each) for each in (cells, own)):
            rows.setdefault("unit", number)
        elif _names_places(top, row, number, columns):
            label = label_of(top.row(number)[:start])
            rows.setdefault("sample", label if said_by(label) in ("sample", "place") else number)
        elif number in below and cells and all(basis_of(cell, headed=False) for cell in cells):
            rows.setdefault("basis", number)
    rows = _labelled(top, row, start) | rows
    for number in top.over(row):
        cells = [top.spread(number)[at] for at in columns]
        if any(unit_in(cell) and is_unit(unit_in(cell)) for cell in cells if not is_figure(cell)):
            rows.setdefault("unit", number)
    return rows


def _names_places(top: Top, row: int, number: int, columns: list[int]) -> bool:
    """Whether a row gives each column its own station, as where one parameter is measured at several."""
    places, names = [top.spread(number)[at] for at in columns], [top.row(row)[at] for at in columns]
    label, repeats = said_by(label_of(top.row(number)[: min(columns, default=0)])), len(set(names)) < len(names)
    if label in ("sample", "place"):
        is_needed = repeats or (label == "place" and said_by(top.row(row)[0]) == "parameter")
        return is_needed and all(top.row(number)[at] for at in columns)
    labels = [cells[0] for _, cells in top.under(row) if any(map(is_figure, cells))]
    tell_apart = all(places) and len(set(zip(places, names, strict=True))) == len(names)
    return repeats and number < row and tell_apart and bool(labels) and all(map(is_date, labels))


def _labelled(top: Top, row: int, start: int) -> dict[str, int | str]:
    """The label of the row for each field. A sure one comes first, and of two alike neither counts."""
    rivals: dict[str, list[str]] = {}
    for number, cells in top.rows.items():
        label = label_of(cells[:start])
        if number != row and (field := row_field(label)):
            rivals.setdefault(field, []).append(label)
    best = {field: [each for each in labels if read_header(each).field] or labels for field, labels in rivals.items()}
    return {field: labels[0] for field, labels in best.items() if len(labels) == 1}


def _crosstab(top: Top, row: int, column: int, layout: Layout, expected: Expected) -> Layout | None:
    headers = top.row(row)
    below = header_block(top, row, column + 1, column, expected)
    end = max([row, *below])
    settled = _settled(headers, layout, expected)
    # Under one heading of the limit stand its minimum and its maximum.
    under_limit = [at for at, cell in enumerate(top.spread(row)) if said_by(cell) == "limit"]
    settled |= {at for at in under_limit if any(read_header(top.row(number)[at]).side for number in below)}
    partners = _numbered_partners(top, row, headers)
    numbered = partner_columns(Wide(partners=partners), headers, range(column + 1, top.width))
    free = [at for at in range(column + 1, top.width) if at not in settled and may_head_results(headers[at])]
    free = [at for at in free if at not in numbered]
    flags = [at for at in range(column + 1, top.width) if holds_flags(top, row, at, end)]
    counts = Counts([(headers[at], top.column(at, end)) for at in range(column + 1, top.width)])
    free = [at for at in free if at not in flags and not counts.has(headers[at], top.column(at, end))]
    settled |= {at for at in free if _holds_sides(top.column(at, end))}
    free = [at for at in free if at not in settled]
    results = [at for at in free if top.column(at, end) and _holds_results(top, at, end)]
    results = [at for at in results if not _is_no_sample(top, row, below, at, results)]
    if not results or _is_long_in_codes(top, row, end, column, results):
        return None
    rows = _sample_rows(top, row, below, results)
    names = [name for at in results if (name := top.row(top.numbered(rows.get("sample", row)))[at])]
    # One column under an unknown word is more likely the result under another name.
    is_sample = "sample" in rows or len(names) > 1 or any(char.isdigit() for char in "".join(names))
    labels = [at for at in range(top.width) if at != column and at not in results]
    names = [part_named(name, expected)[1] or name for name in names]
    if not names or not is_sample or (all(map(said_by, names)) and "sample" not in rows):
        return None
    if any(said_by(headers[at]) in ("sample", "place") or _names_parts(top.column(at, end)) for at in labels):
        return None
    unfilled = {at for at in free if not top.column(at, end)}
    kept = {*results, *numbered, *unfilled, *flags, *(at for at in labels if _is_part(headers[at], names, expected))}
    kept |= repeated_answers({at: headers[at] for at in labels})
    kept -= {at for at in labels if at in settled or (not headers[at] and any(map(is_unit, top.column(at, end))))}
    others = [at for at in range(column + 1, top.width) if at not in kept]
    excepted = tuple(key_of(headers, at) for at in others)
    wide = Wide(rows=rows, partners=partners, excepted=excepted, grouped=True, crosstab=True)
    columns = {**layout.columns, "parameter": (key_of(headers, column),)}
    return replace(layout, header_row=row, wide=wide, columns=columns)


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def _is_no_sample(top: Top, row: int, below: list[int], at: int, columns: list[int]) -> bool:
    """Whether whole numbers under a plain word, before the numbered samples, are something else than results.

    They are if they count the rows, or if the samples are described in a further row and this column is not.
    """
    headers, cells = top.row(row), top.column(at, max([row, *below]))
    numbered = [other for other in columns if _has_digit(headers[other])]
    if not headers[at] or _has_digit(headers[at]) or said_by(headers[at]) or not all(map(str.isdecimal, cells)):
        return False
    counts = any(cells == [str(step * (count + 1)) for count in range(len(cells))] for step in (1, 10, 100))
    if counts and len(cells) >= (2 if numbered else 5):
        return True
    others = [top.row(number) for number in [*below, *top.over(row)]]
    described = [each for each in others if numbered and all(each[other] for other in numbered)]
    return len(cells) > 2 and bool(described) and at < numbered[0] and not any(each[at] for each in described)


def _numbered_partners(top: Top, row: int, headers: list[str]) -> dict[str, Partner]:
    """`U1` may as well name a sample. As an uncertainty it is mostly smaller than the figure before it."""

    def are_smaller(at: int) -> bool:
        pairs = [(figure_in(cells[at]), figure_in(cells[at - 1])) for _, cells in top.under(row)]
        smaller = [own < abs(other) for own, other in pairs if own is not None and other is not None]
        return 2 * sum(smaller) >= len(smaller)

    partners = numbered_partners(headers)
    columns = partner_columns(Wide(partners=partners), headers, range(1, len(headers)))
    are_samples = any(partner.field == "uncertainty" and not are_smaller(at) for at, partner in columns.items())
    return {} if are_samples else partners


def _is_long_in_codes(top: Top, row: int, end: int, parameter: int, columns: list[int]) -> bool:
    """A database's names for its columns, such as `result_va`, are no samples; nor is a column without figures."""
    headers = [top.row(row)[at] for at in columns]
    if end > row or any(map(_has_digit, headers)):
        return False
    names, with_figures = (
        top.column(parameter, end),
        [at for at in columns if any(map(_has_digit, top.column(at, end)))],
    )
    are_codes = len(with_figures) < 2 or any("_" in header for header in headers)
    has_one_result = sum(resembles(header, "result") for header in headers) == 1
    return has_one_result or (are_codes and 2 * len(set(names)) <= len(names))


def _names_parts(cells: list[str]) -> bool:
    """A table with a row for each result and another for its uncertainty is neither wide nor a crosstab."""
    return {"result", "uncertainty"} <= set(map(said_by, cells)) or 2 < 2 * cells.count("U") == len(cells)


def _is_part(header: str, names: list[str], expected: Expected) -> bool:
    field, name = part_named(header, expected)
    return not header or (bool(field) and (not name or name in names))


def may_head_results(header: str) -> bool:
    """A sample may be called K, or `Lot 7`."""
    if len(header) == 1 and header.isupper():
        return header != "U"
    if said := said_by(header):
        return said in _OVER_SAMPLES
    is_field = any(resembles(header, what) for what in ("limit", "uncertainty", "unit"))
    is_named = bool(re.search(r"[0-9]| [A-Z]$", header))
    is_spread = regex(r".* \(?(?:@rows.sure_spread|sd|rsd)\)?|@rows.sure_spread .*").fullmatch(words_of(header))
    return not (is_field or is_spread or is_summary(header) or (is_carried(header) and not is_named))


def _sample_rows(top: Top, row: int, below: list[int], columns: list[int]) -> dict[str, int | str]:
    """What the other rows of a crosstab's header give. The header's own names serve unless a row is labelled so."""
    rows: dict[str, int | str] = {}
    unlabelled = []
    own = [cell for at in columns if (cell := top.row(row)[at])]
    for number in [*below, *top.over(row)]:
        label = label_of(top.row(number)[: columns[0]], last=True)
        cells = [cell for at in columns if (cell := top.row(number)[at])]
        if not cells or top.numbers_columns(number):
            continue
        if 2 * sum(said_by(cell) in ("result", *PARTNER_FIELDS) and len(cell) > 1 for cell in cells) >= len(cells):
            rows.setdefault("fields", number)
        elif all(map(is_date, cells)) and (said_by(label) == "date" or not label):
            rows.setdefault("date", number)
        elif all(map(is_unit, cells)):
            rows.setdefault("unit", number)
        elif said_by(label) == "sample" and fold(label) not in map(fold, top.row(row)):
            rows.setdefault("sample", number)
        elif len(set(cells)) == len(cells) and said_by(label) not in OF_SAMPLES:
            unlabelled.append((len(cells), number))
    labels = [label_of(cells[: columns[0]]) for number, cells in top.rows.items() if number != row]
    rows |= {said_by(label): label for label in labels if said_by(label) in OF_SAMPLES and labels.count(label) == 1}
    headed = len(set(own)) == len(own) > 0 and not all(said_by(cell) in _OVER_SAMPLES or is_unit(cell) for cell in own)
    if own and all(map(is_date, own)):
        rows.setdefault("date", row)
        headed = False
    if unlabelled and not (headed and ("fields" in rows or len(own) == len(columns))):
        rows.setdefault("sample", max(unlabelled, key=lambda each: each[0])[1])
    return rows
