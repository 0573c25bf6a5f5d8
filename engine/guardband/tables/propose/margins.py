"""In a wide table, reading the labelled rows above and below the results: units, limits and means."""

from collections.abc import Sequence

from guardband.base.names import fold
from guardband.base.vocabulary import regex
from guardband.core.quantities.notation import is_blank
from guardband.tables.account import Expected
from guardband.tables.propose.first_rows import Top, is_figure, is_result, is_unit
from guardband.tables.propose.header_words import is_carried, name_and_unit, read_header, resembles

OF_SAMPLES = ("status", "valid", "sample_type")
_ROW_FIELDS = ("unit", "limit", "lower", "upper", "uncertainty", "loq", "ulq", "direction", "basis", *OF_SAMPLES)
_STATISTIC = (
    r"(?:@rows.filler |[0-9]+(?:th)?(?:\.? |(?=%))|% ?)*(?:@rows.summary|@rows.total)"
    r"(?: @rows.filler| [0-9]+(?: ?h)?)*"
)
_SOURCE = r"(?:@rows.of_source )*@rows.sources(?: @rows.of_source| @rows.sources| [0-9]{4}[0-9/]*)*"
_SUMMARY = rf"(?:{_STATISTIC}|{_SOURCE})(?: ?[(\[].*[)\]]| ?%)?:?"


def said_by(header: str) -> str:
    """The field that a header names, surely or likely."""
    said = read_header(header) if header else None
    return "" if said is None or said.likely == "carried" else said.field or said.likely.removeprefix("some_")


def is_summary(label: str) -> bool:
    return bool(regex(_SUMMARY).fullmatch(fold(label[:100])))


def is_of_method(label: str) -> bool:
    """Whether a wide table's row gives a figure of the method, such as `LOD`. Two letters may name a sample."""
    likely = read_header(label).likely if len(label) > 2 else ""
    return likely == "detection_limit" or (likely == "carried" and resembles(label, "dilution"))


def label_of(cells: Sequence[str], *, last: bool = False) -> str:
    """The first text before a row's values, or the last."""
    return next((cell.strip() for cell in (reversed(cells) if last else cells) if cell.strip()), "")


def row_field(label: str) -> str:
    """The field that a row with this label gives for each column. A lone letter may be a sample's name."""
    return said_by(label) if (len(label) > 1 or label == "±") and said_by(label) in _ROW_FIELDS else ""


def holds_flags(top: Top, row: int, at: int, under: int) -> bool:
    """Signs under no header; or short codes under an unknown one, such as `Q`, that comes again with each result."""
    headers, cells = top.row(row), set(top.column(at, under))
    if not headers[at]:
        return bool(cells) and cells <= {"<", ">", "="}
    is_unknown = headers.count(headers[at]) > 1 and not said_by(headers[at]) and not is_carried(headers[at])
    alike = [cell for other, header in enumerate(headers) if header == headers[at] for cell in top.column(other, under)]
    are_codes = all(len(cell) < 4 and not is_figure(cell) for cell in alike)
    return is_unknown and are_codes and (bool(alike) or len(headers[at]) == 1 or resembles(headers[at], "flag"))


def header_block(top: Top, row: int, start: int, parameter: int | None, expected: Expected) -> list[int]:
    """The rows between the header and the results, which begin at the column `start`.

    `parameter` is a crosstab's column of parameters.
    """
    # Forms number their columns in the last row of the header.
    block, numbering = [], max((number for number in range(row, row + 4) if top.numbers_columns(number)), default=0)
    for number, cells in top.under(row):
        own = ["" if cell == header else cell for cell, header in zip(cells, top.row(row), strict=True)]
        label = label_of(own[:start]) if parameter is None else own[parameter]
        values = [cell for cell in own[start:] if cell not in ("", "-")]
        if (
            number > numbering
            and not top.numbers_columns(number)
            and not _heads(label, values, parameter is not None, expected)
        ):
            break
        block.append(number)
    return block


def _heads(label: str, values: list[str], crosstab: bool, expected: Expected) -> bool:
    if crosstab and (len(label) == 1 or expected.knows(name_and_unit(label)[0])):
        return False
    if said_by(label) in (("sample", "place", "date") if crosstab else ("detection_limit",)) or row_field(label):
        return True
    if any(map(is_result, values)):
        return crosstab and not label
    only_headers = bool(values) and all(is_unit(cell) or (len(cell) > 1 and said_by(cell)) for cell in values)
    has_units = 2 * sum(is_unit(cell) and not is_blank(cell) for cell in values) >= min(len(values), 4) > 0
    return not label or bool(said_by(label)) or is_carried(label) or ((only_headers or has_units) and not crosstab)
