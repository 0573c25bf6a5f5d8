"""The annex as a sequence of headings, tables and paragraphs, the same for every format.

Every block has a `kind`, the `section` that it belongs to, and `keep`: whether it stays on the page of the next.
"""

from collections.abc import Iterator
from typing import Any

from guardband.base.messages import say
from guardband.reports.content.calibration import input_title
from guardband.reports.content.report_facts import signers
from guardband.reports.content.result_table import TableColumn, fitted, row_of
from guardband.reports.presentation import INPUTS
from guardband.reports.report import Report

Block = dict[str, Any]
Content = dict[str, Any]

_SHORT_SAMPLE = 3


def _block(kind: str, *, keep: bool = False, **fields: Any) -> Block:
    return {"kind": kind, "keep": keep, **fields}


def _heading(level: int, text: str, detail: str = "") -> Block:
    return _block("heading", keep=True, level=level, text=text, detail=detail)


def _listed(level: int, title: str, items: list[str]) -> list[Block]:
    return [_heading(level, title), _block("list", items=items)] if items else []


def outline(report: Report, content: Content) -> list[Block]:
    columns = _columns(report, content)
    sections = {
        "opening": _opening(report, content, columns),
        "samples": (block for sample in content["samples"] for block in _sample(sample, columns, content["words"])),
        "opinions": _opinions(report, content),
        "closing": _closing(report, content),
    }
    return [block | {"section": name} for name, blocks in sections.items() for block in blocks]


def _opening(report: Report, content: Content, columns: list[Block]) -> Iterator[Block]:
    words = content["words"]
    totals = [[words["results"], "; ".join(content["counts"])]] if content["counts"] else []
    yield _block("facts", pairs=content["facts"] + totals)
    yield from _listed(3, words["changes"], content["changes"])
    if content["coverage"]:
        yield _block("note", lines=[content["coverage"]], keys=[])
    if any(column["name"] == "ratio" for column in columns):
        yield _block("note", lines=[words["ratio_key"]], keys=[])
    if columns[-1]["name"] == "diagram":
        yield _block("note", lines=[words["diagram_key"]], keys=content["legend"])


def _columns(report: Report, content: Content) -> list[Block]:
    words, results = content["words"], [result for sample in content["samples"] for result in sample["results"]]
    corrections = filter(None, dict.fromkeys(result["corrected_as"] for result in results))
    columns = [
        TableColumn("point", words["point"]),
        TableColumn("parameter", words["parameter"]),
        *(TableColumn("shown", header, at) for at, header in enumerate(content["shown"])),
        *(TableColumn(name, input_title(report, name)) for name in INPUTS),
        *(TableColumn(name, words[name]) for name in ("result", "uncertainty")),
        TableColumn("corrected", " / ".join(corrections)),
        *(TableColumn(name, words[name]) for name in ("unit", "limit", "ratio")),
        TableColumn("label", words["verdict"]),
        TableColumn("diagram", words["diagram"]),
    ]
    return fitted(columns, results)


def _sample(sample: Content, columns: list[Block], words: dict[str, str]) -> list[Block]:
    """An instrument that the file does not name is the only one, and needs no name."""
    name = sample["name"] if sample["is_named"] or columns[0]["name"] != "point" else ""
    blocks = [
        _heading(2, ": ".join(filter(None, (words["sample"], name))), sample["dates"]),
        _block("table", columns=columns, rows=[row_of(result, columns) for result in sample["results"]]),
        *([_block("note", lines=sample["notes"], keys=[])] if sample["notes"] else []),
        *(_block("figure", **plot) for plot in sample["plots"]),
        *_listed(3, words["statements"], sample["statements"]),
        *_listed(3, words["without"], sample["without"]),
    ]
    if len(sample["results"]) <= _SHORT_SAMPLE:
        blocks = [block | {"keep": True} for block in blocks]
    return [
        *blocks,
        _block("conclusion", title=words["conclusion"] + (f" ({name})." if name else "."), text=sample["conclusion"]),
    ]


def _opinions(report: Report, content: Content) -> Iterator[Block]:
    if not content["has_opinions"]:
        return
    words, name = content["words"], signers(report)[1]
    yield _heading(2, words["opinions"])
    yield _block("text", keep=True, text=words["opinions_intro"])
    for sample in content["samples"]:
        yield from _listed(3, f"{words['sample']}: {sample['name']}", sample["opinions"])
    yield _block("signature", text=f"{words['opinions_by']}: {name}" if name else words["authorised"])


def _rule(rule: dict[str, str], lang: str) -> str:
    return " ".join(filter(None, (say("report.rule_line", lang, **rule), rule["settings"])))


def _closing(report: Report, content: Content) -> Iterator[Block]:
    words, name = content["words"], signers(report)[0]
    yield from _listed(2, words["notices"], content["notices"])
    if content["rules"]:
        yield _heading(2, words["rules"])
    for rule in content["rules"]:
        yield _block("text", keep=True, text=_rule(rule, report.lang))
        yield _block("note", lines=[f"{words['digest']}: {rule['digest']}"], keys=[], keep=rule is content["rules"][-1])
    caption = f"{words['statements_by']}: {name}" if name else words["authorises"]
    yield _block("signature", keep=True, text=caption)
    yield _block("end", text=words["end"])
