"""Turning the corrections that a user made by pointing at a table into a layout."""

import json
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from guardband.base.messages import area, say
from guardband.base.problems import GuardbandError, refusal
from guardband.base.yaml_document import as_tuple
from guardband.judging.criteria import Criteria
from guardband.judging.job import read_results
from guardband.tables.account import Account, Column
from guardband.tables.headers import FIELDS, field_label
from guardband.tables.layout_file import layout_data
from guardband.tables.propose.column_groups import PARTNER_FIELDS, header_pattern
from guardband.tables.table import Table
from guardband.web.forms.setting_fields import prefixed
from guardband.web.runs import Run, keep_beside
from guardband.web.stacked_tables import Span, span_layout, spans_of
from guardband.web.workbench import filled, workbench
from guardband.workspace.saved_layouts import layout_text

Data = dict[str, Any]
SHAPES = ("wide", "crosstab")
IGNORE, FORGET = "ignore", "forget"
# Before a field, for a column that gives it for the result on its left.
BESIDE = "beside:"
UNCERTAINTY_KINDS = {
    "expanded": {"relative": False, "k": "2"},
    "expanded_percent": {"relative": True, "k": "2"},
    "standard": {"relative": False, "k": "1"},
    "standard_percent": {"relative": True, "k": "1"},
}
# A field of the form is named by one of these, and then by what it points at.
_POINTED = ("column:", "row:", "flag:", "kind:", "word:", "date_order")
_PARTNER_ROLES = tuple(BESIDE + field for field in dict.fromkeys(PARTNER_FIELDS.values()))
_BOUNDING_ROWS = ("header_row", "first_row", "last_row")
_SETTLED_BY_A_LAYOUT = (*_POINTED, "corrected", "base_layout", "carried", "sheet", "encoding", "decimal_mark")


def pointed(run: Run, prefix: str) -> dict[str, str]:
    return filled(prefixed(run.choices, prefix))


def is_corrected(run: Run) -> bool:
    return any(pointed(run, prefix) for prefix in _POINTED)


def without(run: Run, names: tuple[str, ...] = _SETTLED_BY_A_LAYOUT) -> Run:
    return replace(run, choices={key: text for key, text in run.choices.items() if not key.startswith(names)})


def without_pointing(run: Run) -> Run:
    return without(run, (*_POINTED, "corrected"))


@contextmanager
def on_disk(run: Run) -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="guardband-") as folder:
        (path := Path(folder, "upload")).write_bytes(run.content)
        yield path


def read_upload(run: Run, criteria: Criteria) -> tuple[Table, Account]:
    """The table's rows can no longer be read."""
    with on_disk(run) as path:
        table = read_results(criteria, path, run.name)
    assert table.account
    return table, table.account


def tables_of(run: Run, criteria: Criteria) -> list[Span]:
    """Empty unless there are several."""

    def read(span: Span) -> Table:
        return read_results(_under(span_layout(span, criteria, path), run, criteria), path, run.name)

    with on_disk(run) as path:
        return spans_of(read)


def corrected(run: Run, criteria: Criteria) -> Criteria:
    """The corrections are laid over the layout that the file has anyway, and all else is still found by itself."""
    if not is_corrected(run) and not run.chosen("base_layout") and not run.chosen("table"):
        return criteria
    data = json.loads(run.chosen("base_layout") or "{}") or _saved_layout(run, criteria)
    rows = {role: number for number, role in pointed(run, "row:").items()}
    _refuse_twice(list(pointed(run, "row:").values()), "web.row_twice")
    if "header_row" in rows:
        data = {key: data[key] for key in data if key not in ("headers", "first_row", *SHAPES)}
    data |= {role: rows.pop(role) for role in _BOUNDING_ROWS if role in rows}
    data = _with_values(_with_columns(data, run), run)
    if set(pointed(run, "column:").values()) & {*_PARTNER_ROLES, *PARTNER_FIELDS.values()}:
        data = _with_partners(data, run, criteria)
    if rows and (account := read_upload(run, _under(data, run, criteria))[1]).shape in SHAPES:
        data = _with_rows(account, rows)
    return _under(data, run, criteria)


def _saved_layout(run: Run, criteria: Criteria) -> Data:
    if run.chosen("table"):
        with on_disk(run) as path:
            return span_layout(Span.of(run.chosen("table")), criteria, path)
    with suppress(GuardbandError):
        table, account = read_upload(run, criteria)
        return layout_data(account.layout) if table.layout.path else {}
    return {}


def _under(data: Data, run: Run, criteria: Criteria) -> Criteria:
    path = keep_beside(run, layout_text({"format": 1} | data))
    return Criteria(replace(criteria.request, layout=str(path)), criteria.catalogue, default_lang=criteria.lang)


def _refuse_twice(roles: list[str], key: str) -> None:
    for role in (role for role in roles if roles.count(role) > 1):
        raise refusal(key, field=role_label(role, workbench().lang))


def _with_rows(account: Account, rows: dict[str, str]) -> Data:
    """Rows that give a field for each column. The results begin after them."""
    data = layout_data(account.layout)
    earlier = data[account.shape].get("rows", {})
    data[account.shape]["rows"] = {role: row for role, row in earlier.items() if str(row) not in rows.values()} | rows
    results = [number for number in account.top if number not in account.left_out]
    first = next((number for number in results if str(number) not in rows.values()), None)
    return data | {"first_row": first} if first and first != results[0] else data


def _with_columns(data: Data, run: Run) -> Data:
    """With `corrected`, as the first release's form sends it, a field that was not pointed at has no column."""
    keys: dict[str, list[str]] = {}
    for key, role in (chosen := pointed(run, "column:")).items():
        keys.setdefault(role, []).append(key)
    may_repeat = (IGNORE, "sample", *_PARTNER_ROLES, *PARTNER_FIELDS.values())
    _refuse_twice(
        ["wide" if role in SHAPES else role for role in chosen.values() if role not in may_repeat], "web.field_twice"
    )
    keys = {role: own for role, own in keys.items() if role not in _PARTNER_ROLES}
    ignored = [key for key in data.get(IGNORE, ()) if key not in chosen] + keys.pop(IGNORE, [])
    known = {field: [] for field in FIELDS} if run.chosen("corrected") else data.get("columns", {})
    columns = {field: own for field, own in known.items() if chosen.keys().isdisjoint(as_tuple(own))}
    if keys.keys() & {"result", *SHAPES}:
        data = {key: data[key] for key in data if key not in SHAPES}
    for shape in keys.keys() & SHAPES:
        across = ("result", "parameter" if shape == "wide" else "sample")
        columns = {field: own for field, own in columns.items() if field not in across}
        data |= {shape: {"from": keys.pop(shape)[0], "grouped": True}}
    for shape in data.keys() & SHAPES:
        partners = {key: each for key, each in data[shape].get("partners", {}).items() if key not in chosen}
        data = data | {shape: {key: each for key, each in (data[shape] | {"partners": partners}).items() if each != {}}}
    carried = [key for key in data.get("carried", ()) if key not in chosen]
    return filled(data | {"columns": columns | keys, IGNORE: ignored, "carried": carried})


def _with_partners(data: Data, run: Run, criteria: Criteria) -> Data:
    """Where results run across the page, a field's column that stands among them is its own result's alone.

    Else one sample's uncertainty would be every sample's.
    """
    chosen = {
        key: role
        for key, role in pointed(run, "column:").items()
        if role in (*_PARTNER_ROLES, *PARTNER_FIELDS.values())
    }
    apart = data | {
        "columns": {field: own for field, own in data.get("columns", {}).items() if field not in chosen.values()}
    }
    account = read_upload(run, _under(filled(apart), run, criteria))[1]
    results = [each.at for each in account.columns if each.role == "results" and each.key not in chosen]
    among = [each for each in account.columns if each.key in chosen and _is_among(each, account, results, chosen)]
    _refuse_twice([role for key, role in chosen.items() if all(key != each.key for each in among)], "web.field_twice")
    if not among:
        return data
    shape, keys = account.shape, {each.key for each in among}
    across = data.get(shape) or layout_data(account.layout)[shape]
    partners = across.get("partners", {}) | {
        _partner_key(each, account): chosen[each.key].removeprefix(BESIDE) for each in among
    }
    columns = {
        field: [key for key in as_tuple(own) if key not in keys] for field, own in data.get("columns", {}).items()
    }
    columns = {field: own for field, own in columns.items() if own or not data["columns"][field]}
    return filled(data | {"columns": columns, shape: across | {"partners": partners}})


def _is_among(column: Column, account: Account, results: list[int], chosen: dict[str, str]) -> bool:
    """After the last result too, unless it is the only column of its kind."""
    alike = sum(header_pattern(each.header) == header_pattern(column.header) for each in account.columns)
    is_own = chosen[column.key] in _PARTNER_ROLES or alike > 1 or list(chosen.values()).count(chosen[column.key]) > 1
    return bool(results) and results[0] < column.at and (is_own or column.at < results[-1])


def _partner_key(column: Column, account: Account) -> str:
    """Its header stands for all that differ only in digits, as U1 and U2 do; unless such columns are neighbours."""
    alike = {each.at for each in account.columns if header_pattern(each.header) == header_pattern(column.header)}
    return f"#{column.letter}" if any(at + 1 in alike for at in alike) else column.header


def _with_values(data: Data, run: Run) -> Data:
    kinds = {text: UNCERTAINTY_KINDS.get(kind, FORGET) for text, kind in pointed(run, "kind:").items()}
    for key, given in (("qualifiers", pointed(run, "flag:")), ("uncertainty_kinds", kinds)):
        data = data | {key: {text: each for text, each in (data.get(key, {}) | given).items() if each != FORGET}}
    words = dict.fromkeys(data.get("words", ())) | pointed(run, "word:")
    words_kept = [word for word, meaning in words.items() if meaning != FORGET]
    return filled(data | {"words": words_kept, "date_order": run.chosen("date_order") or data.get("date_order")})


def role_label(role: str, lang: str) -> str:
    """A field, or another thing that a column or a row may be."""
    if role.startswith(BESIDE):
        return say("web.role_beside", lang, field=field_label(role.removeprefix(BESIDE)))
    return area("web").get(f"role_{role}", {}).get(lang) or field_label(role).text(lang)
