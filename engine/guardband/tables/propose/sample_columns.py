"""Finding the column that names the samples, where no header plainly says so."""

from collections.abc import Iterator, Mapping, Sequence

from guardband.base.names import fold
from guardband.base.vocabulary import meaning, mentions, regex
from guardband.tables.account import DOUBT, NOTICE, PROBLEM, Remark, remark
from guardband.tables.propose.columns import LIKELY_HEADER, VALUES, Columns
from guardband.tables.propose.first_rows import is_date, is_figure
from guardband.tables.propose.header_words import read_header, words_of


def with_samples(columns: Columns, titles: Sequence[list[str]]) -> Columns:
    """`titles` are the rows above the results. In a wide table some column must name the rows."""
    if columns.has("sample") or "sample" in columns.layout.columns:
        return columns
    wide = columns.layout.shape == "wide"
    if found := next((each for each in _choices(columns, wide) if _tells_apart(columns, each)), None):
        is_code = read_header(columns.headers[found[0]]).likely == "sample"
        sure = is_code or columns.has("reading") or columns.has("nominal")
        return _taking(columns, found, LIKELY_HEADER if is_code else VALUES, sure=sure)
    if len(named := {name for cells in titles if (name := _named_in_title(cells))}) == 1:
        return columns.with_constant("sample", min(named)).telling(remark(NOTICE, "sample_in_title", name=min(named)))
    return columns


def _taking(columns: Columns, found: list[int], rests_on: str, *, sure: bool) -> Columns:
    told = remark(NOTICE if sure else DOUBT, "sample_guessed", headers=[columns.key(at) for at in found])
    return columns.taking("sample", found, rests_on).telling(told)


def with_instrument(columns: Columns) -> Columns:
    """In a calibration table the sample is the instrument, even where another column names its points."""
    said = {at: meaning("instruments", fold(columns.headers[at])) for at in columns.free if columns.cells(at)}
    found = [at for at, kind in said.items() if kind in ("serial", "name")]
    has_other = any(not mentions("instruments.point", columns.headers[at]) for at in columns.found.get("sample", ()))
    if not found or has_other or "sample" in columns.layout.columns:
        return columns
    # Names that differ from row to row may be those of the reference instruments.
    sure = "serial" in said.values() or len(set(columns.cells(found[0]))) == 1
    return _taking(columns.without("sample"), found, LIKELY_HEADER, sure=sure)


def _choices(columns: Columns, wide: bool) -> Iterator[list[int]]:
    """The laboratory's own code, then a place, then a place with its date, then a header like "sample"."""
    places = columns.likely("place")
    if wide:
        labels = [at for at in columns.free if columns.cells(at) and at < min(columns.closed, default=0)]
        places = places or sorted(labels, key=lambda at: all(map(is_figure, columns.cells(at))))
    yield from ([at] for at in (*columns.likely("sample"), *places))
    dates = [at for at in range(len(columns.headers)) if columns.cells(at) and all(map(is_date, columns.cells(at)))]
    yield from ([at, dates[0]] for at in places if dates and at != dates[0])
    yield from ([at] for at in dates if wide)
    names = regex("(?:@like_headers.owner )*@like_headers.sample(?: @like_headers.owner)*(?: @like_headers.code)?")
    yield from ([at] for at in columns.free if names.fullmatch(fold(words_of(columns.headers[at])).rstrip(".")))


def _tells_apart(columns: Columns, found: list[int]) -> bool:
    """A sample has each parameter once, so labels that repeat with one parameter name something wider."""
    key = [*found, *columns.found.get("parameter", ())]
    rows = [tuple(cells[at] for at in key) for cells in columns.rows if cells[found[0]]]
    is_code = read_header(columns.headers[found[0]]).likely == "sample"
    return bool(rows) and (is_code or len(set(rows)) == len(rows))


def _named_in_title(cells: list[str]) -> str:
    """`Sample no: 17/26`, in one cell or in two."""
    filled = [part.strip() for cell in cells for part in cell.split(":", 1) if part.strip()]
    labels = [
        at for at, text in enumerate(filled[:-1]) if "sample" in (read_header(text).field, read_header(text).likely)
    ]
    return filled[labels[0] + 1] if labels else ""


def _named_once(columns: Columns) -> list[int]:
    """The columns of samples, if the file names each sample only in the first of its rows."""
    found, parameter = columns.found.get("sample", []), columns.at("parameter")
    if not found or parameter is None:
        return []
    groups: list[list[str]] = []
    for cells in (cells for cells in columns.rows if cells[parameter]):
        if cells[found[0]]:
            groups.append([])
        elif not groups:
            return []
        groups[-1].append(cells[parameter])
    names = columns.cells(found[0])
    blanks = sum(map(len, groups)) - len(groups)
    is_plain = len(set(names)) == len(names) and all(len(set(group)) == len(group) for group in groups)
    return found if is_plain and blanks >= max(2, len(groups) // 2) else []


def with_fill_down(columns: Columns) -> Columns:
    if columns.layout.fill_down or columns.layout.wide or not (once := _named_once(columns)):
        return columns
    told = remark(DOUBT, "sample_filled", header=columns.key(once[0]))
    return columns.with_layout(fill_down=tuple(map(columns.key, once))).telling(told)


def other_samples_in_titles(columns: Columns, lines: Mapping[int, list[str]]) -> Iterator[Remark]:
    """Where no column names the samples, a title among the results that names one starts another table."""
    if "sample" in columns.found or "sample" in columns.given:
        return
    for number, cells in lines.items():
        if (name := _named_in_title(cells)) and name != columns.layout.constants.get("sample"):
            yield remark(PROBLEM, "second_sample", row=number, name=name)
            return
