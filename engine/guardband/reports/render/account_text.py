"""The account of a file as text for a terminal."""

import json
from collections.abc import Iterator, Mapping
from itertools import groupby
from typing import Any

from guardband.base.messages import say
from guardband.judging.inspection import Inspection
from guardband.reports.render.terminal import paragraph, table
from guardband.tables.headers import field_label

_LONGEST_EXAMPLES = 30
_MOST_ALIKE = 12


def account_text(data: Mapping[str, Any], lang: str) -> str:
    """`data` is what `guardband.inspect` returns."""
    parts = [_facts(data, lang), _columns(data["columns"], lang), _rows(data["rows_left_out"], lang)]
    parts += [_results(data["results"], lang)] if data["results"] else []
    if data["errors"]:
        causes = [paragraph(error, "  ", "- ") for error in data["errors"]]
        parts.append("\n".join([say("account.unreadable", lang, count=data["unreadable"]), *causes]))
    return "\n\n".join(filter(None, parts))


def _facts(data: Mapping[str, Any], lang: str) -> str:
    shape = say(f"account.shape_{data['shape']}", lang) + f" ({say('account.calibration', lang)})" * data["calibration"]
    facts = {"file": data["file"], "sheet": data["sheet"], "shape": shape, "count": str(data["count"])}
    return "\n".join(paragraph(f"{say(f'account.{name}', lang)}: {text}") for name, text in facts.items() if text)


def _taken_for(column: Mapping[str, Any], lang: str) -> str:
    label = field_label(column["field"]).text(lang) if column["field"] else ""
    if column["role"] == "field":
        return say("account.role_partner", lang, field=label, name=column["of"]) if column["of"] else label
    return say(f"account.role_{column['role']}", lang, name=column["of"])


def _rests_on(column: Mapping[str, Any], lang: str) -> str:
    return say(f"account.rests_on_{column['rests_on']}", lang) if column["rests_on"] else ""


def _examples(values: list[str]) -> str:
    text = " | ".join(values)
    return text if len(text) <= _LONGEST_EXAMPLES else text[: _LONGEST_EXAMPLES - 1] + "…"


def _columns(columns: list[dict[str, Any]], lang: str) -> str:
    """Of very many columns of results, the first and the last."""
    rows = []
    for role, alike in ((role, list(each)) for role, each in groupby(columns, lambda column: column["role"])):
        lines = [
            [each["column"], each["header"], _taken_for(each, lang), _rests_on(each, lang), _examples(each["examples"])]
            for each in alike
        ]
        rows += (
            [*lines[: _MOST_ALIKE - 2], ["…", "", "", "", ""], lines[-1]]
            if role == "results" and lines[_MOST_ALIKE:]
            else lines
        )
    return table(
        ["#", *(say(f"account.{name}", lang) for name in ("header", "taken_for", "rests_on", "examples"))], rows
    )


def _rows(left_out: list[dict[str, Any]], lang: str) -> str:
    numbers: dict[str, list[str]] = {}
    for each in left_out:
        numbers.setdefault(each["reason"], []).append(str(each["row"]))
    lines = [
        paragraph(
            f"{say(f'account.row_{reason}', lang)}: {', '.join(rows[:20])}{', …' * (len(rows) > 20)}", "    ", "  "
        )
        for reason, rows in numbers.items()
    ]
    return "\n".join([say("account.rows", lang) + ":", *lines])


def _results(results: list[dict[str, Any]], lang: str) -> str:
    names = [
        name
        for name in ("sample", "parameter", "result", "uncertainty", "unit", "limit")
        if any(each[name] for each in results)
    ]
    head = [say(f"terms.{'limit_short' if name == 'limit' else name}", lang) for name in ("row", *names)]
    rows = [
        [f"{each['column'] or ''}{each['row']}", *(each[name] or "" for name in names), _remark(each, lang)]
        for each in results
    ]
    return say("account.first", lang) + ":\n" + table([*head, ""], rows)


def _remark(result: Mapping[str, Any], lang: str) -> str:
    if result["error"]:
        return say("terms.error", lang)
    return say(f"reasons.{result['withheld']}", lang) if result["withheld"] else ""


def left_to_complete(inspection: Inspection) -> str:
    """Comments that become a layout's lines once a person has filled in what only they can know."""
    lines = list(_open_lines(inspection))
    return "\n".join(f"# {line}" for line in (say("account.stub", inspection.lang), *lines)) if lines else ""


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _open_lines(inspection: Inspection) -> Iterator[str]:
    lang = inspection.lang
    if flags := inspection.unknown("unknown_flag", "unknown_qualifier"):
        yield "qualifiers: {" + ", ".join(f"{_quoted(flag)}: MEANING" for flag in flags[:20]) + "}"
        yield f"  # {say('account.stub_flags', lang)}"
    if kinds := inspection.unknown("unknown_uncertainty_kind"):
        entries = (f"{_quoted(kind)}: {{relative: RELATIVE, k: K}}" for kind in kinds[:20])
        yield "uncertainty_kinds: {" + ", ".join(entries) + "}"
        yield f"  # {say('account.stub_kinds', lang)}"
    unclear = [column for column in inspection.account.columns if column.role == "unclear"]
    for column in (column for column in unclear if column.field):
        yield "  # " + say("account.stub_column", lang, line=f"{column.field}: {_quoted(column.key)}")
    if unclear:
        yield f"ignore: [{', '.join(_quoted(column.key) for column in unclear)}]"
        yield f"  # {say('account.stub_ignore', lang)}"
