"""Finding the column that names the samples, where no header plainly says so."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from guardband.base.messages import Message
from guardband.base.names import fold
from guardband.base.vocabulary import meaning, mentions
from guardband.tables.headers import read_header
from guardband.tables.propose.columns import Columns
from guardband.tables.propose.first_rows import is_date, is_figure


def find_sample(columns: Columns, titles: Sequence[list[str]], *, wide: bool) -> None:
    """`titles` are the rows above the header. In a `wide` table some column must name the rows."""
    if columns.has("sample") or "sample" in columns.layout.columns:
        return
    if found := next((each for each in _choices(columns, wide) if _tells_apart(columns, each, wide)), None):
        for at in found:
            columns.take("sample", at)
        sure = read_header(columns.headers[found[0]]).likely == "sample"
        sure = sure or columns.has("reading") or columns.has("nominal")
        told = columns.findings.notices if sure else columns.findings.doubts
        told.append(Message("reading.sample_guessed", headers=[columns.key(at) for at in found]))
    elif len(named := {name for cells in titles if (name := _named_in_title(cells))}) == 1:
        columns.layout = replace(columns.layout, constants={**columns.layout.constants, "sample": min(named)})
        columns.findings.notices.append(Message("reading.sample_in_title", name=min(named)))


def find_instrument(columns: Columns) -> None:
    """In a calibration table the sample is the instrument, even where another column names its points."""
    said = {at: meaning("instruments", fold(columns.headers[at])) for at in columns.free if columns.cells(at)}
    found = [at for at, kind in said.items() if kind in ("serial", "name")]
    has_other = any(not mentions("instruments.point", columns.headers[at]) for at in columns.found.get("sample", ()))
    if not found or has_other or "sample" in columns.layout.columns:
        return
    columns.found.pop("sample", None)
    for at in found:
        columns.take("sample", at)
    # Names that differ from row to row may be those of the reference instruments.
    sure = "serial" in said.values() or len(set(columns.cells(found[0]))) == 1
    told = columns.findings.notices if sure else columns.findings.doubts
    told.append(Message("reading.sample_guessed", headers=[columns.key(at) for at in found]))


def _choices(columns: Columns, wide: bool) -> Iterator[list[int]]:
    """The laboratory's own code, then a place, then a place with its date."""
    places = columns.likely("place")
    if wide:
        labels = [at for at in columns.free if columns.cells(at) and at < min(columns.closed, default=0)]
        places = places or sorted(labels, key=lambda at: all(map(is_figure, columns.cells(at))))
    yield from ([at] for at in (*columns.likely("sample"), *places))
    dates = [at for at in range(len(columns.headers)) if columns.cells(at) and all(map(is_date, columns.cells(at)))]
    yield from ([at, dates[0]] for at in places if dates and at != dates[0])
    yield from ([at] for at in dates if wide)


def _tells_apart(columns: Columns, found: list[int], wide: bool) -> bool:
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


def named_once(columns: Columns) -> list[int]:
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
