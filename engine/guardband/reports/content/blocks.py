"""A document as a sequence of headings, tables and paragraphs, the same for every format.

Every block has a `kind`, the `section` that it belongs to, and `keep`: whether it stays on the page of the next.
Layouts that laboratories have copied know only the kinds used here, so none may be added.
"""

from collections.abc import Iterator
from typing import Any

from guardband.base.messages import say
from guardband.reports.content.amendments import changed_rows
from guardband.reports.content.calibration import input_title
from guardband.reports.content.details import standing_notices
from guardband.reports.content.marked_statements import Statement, rule_sentences
from guardband.reports.content.report_facts import applied_rules, check_code, rule_key, signers
from guardband.reports.content.result_table import TableColumn, fitted, row_of, text_table
from guardband.reports.content.sample_section import DocumentMarks
from guardband.reports.content.side_by_side import side_by_side
from guardband.reports.presentation import INPUTS
from guardband.reports.report import Report

Block = dict[str, Any]
Content = dict[str, Any]

_SHORT_SAMPLE = 3


def block(kind: str, *, keep: bool = False, **fields: Any) -> Block:
    return {"kind": kind, "keep": keep, **fields}


def heading(level: int, text: str, detail: str = "") -> Block:
    return block("heading", keep=True, level=level, text=text, detail=detail)


def _listed(level: int, title: str, items: list[str]) -> list[Block]:
    return [heading(level, title), block("list", items=items)] if items else []


def outline(report: Report, content: Content, marks: DocumentMarks) -> list[Block]:
    columns, samples = _columns(report, content), content["samples"]
    is_across = report.presentation.side_by_side and not report.is_calibration
    own = _Places(content, marks, apart=is_across)
    sections = {
        "opening": (*_opening(report, content), *_keys(content, columns)),
        "samples": _across(content)
        if is_across
        else (each for at in range(len(samples)) for each in _sample(content, at, columns, own)),
        "statements": _statements(content["words"], own),
        "opinions": _opinions(report, content, own),
        "rules": _rules(report, content, marks.statements),
        "closing": _closing(report, content),
    }
    return [each | {"section": name} for name, blocks in sections.items() for each in blocks]


class _Places:
    """Where each statement and note stands: under its sample if it has only one, and else after the last sample.

    The places are the samples' positions, and None for the end. With `apart`, all stand at the end.
    """

    def __init__(self, content: Content, marks: DocumentMarks, *, apart: bool) -> None:
        samples, self._texts = content["samples"], dict[tuple[int | None, str | None], list[str]]()
        used: dict[str, dict[int, None]] = {}
        for at, sample in enumerate(samples):
            for key in (*sample["notes"], *(result["letter"] for result in sample["results"])):
                used.setdefault(key, {})[at] = None
        for note in sorted(
            {note for each in samples for note in each["notes"]}, key=lambda note: int(note.partition(")")[0])
        ):
            first, *others = used[note]
            self._texts.setdefault((None if others or apart else first, "note"), []).append(note)
        for statement in marks.statements:
            first, *others = used[statement.mark]
            place = None if others or apart or statement.kind == "opinion" else first
            whose = f"{content['words']['sample']} {samples[first]['name']}. " * (
                place is None and not others and len(samples) > 1
            )
            self._texts.setdefault((place, statement.kind), []).append(f"{statement.mark}) {whose}{statement.text}")

    def at(self, place: int | None, kind: str | None) -> list[str]:
        """`kind` is a decision's, or `note`."""
        return self._texts.get((place, kind), [])


def _note(lines: list[str]) -> list[Block]:
    return [block("note", lines=lines, keys=[])] if lines else []


def _opening(report: Report, content: Content) -> Iterator[Block]:
    words, samples = content["words"], content["samples"]
    yield block("facts", pairs=list(content["facts"]))
    if content["changes"]:
        rows, others = changed_rows(report)
        yield heading(3, words["changes_short"])
        yield from (
            [block("table", **text_table([words["changed_item"], words["before"], words["now"]], rows))] if rows else []
        )
        yield from (block("text", text=text) for text in others)
    if samples[1:]:
        about = [each["details"].get("place") or each["details"].get("description", "") for each in samples]
        table: list[list[str | Block]] = [
            [
                ", ".join(filter(None, (each["name"], where))),
                {"name": "label", "text": each["glance"]["label"], "fill": each["glance"]["fill"]},
                each["glance"]["text"],
            ]
            for each, where in zip(samples, about, strict=True)
        ]
        yield heading(3, words["at_a_glance"])
        yield block("table", **text_table([words["sample"], words["conclusion"], words["grounds"]], table))


def _columns(report: Report, content: Content) -> list[Block]:
    words, results = content["words"], [result for sample in content["samples"] for result in sample["results"]]
    corrections = filter(None, dict.fromkeys(result["corrected_as"] for result in results))
    columns = [
        TableColumn("point", words["point"]),
        TableColumn("parameter", words["parameter"]),
        TableColumn("method", words["method"]),
        *(TableColumn("shown", header, at) for at, header in enumerate(content["shown"])),
        *(TableColumn(name, input_title(report, name)) for name in INPUTS),
        *(TableColumn(name, words[name]) for name in ("result", "uncertainty")),
        TableColumn("corrected", " / ".join(corrections)),
        *(TableColumn(name, words[name]) for name in ("unit", "limit", "ratio")),
        *(TableColumn(name, words[name]) for name in ("acceptance", "conformity")),
        TableColumn("label", words["verdict"]),
        TableColumn("diagram", words["diagram"]),
    ]
    return fitted(columns, results)


def _introduction(sample: Content, words: dict[str, str], *, is_unnamed: bool = False) -> list[Block]:
    """A sample's heading, its details and its conclusion."""
    name = "" if is_unnamed else sample["name"]
    return [
        heading(2, ": ".join(filter(None, (words["sample"], name))), sample["dates"]),
        *([block("text", keep=True, text=sample["about"] + ".")] if sample["about"] else []),
        block("conclusion", title=words["conclusion"] + ".", text=sample["conclusion"]),
    ]


def _sample(content: Content, at: int, columns: list[Block], own: _Places) -> list[Block]:
    """An instrument that the file does not name is the only one, and needs no name."""
    sample, words = content["samples"][at], content["words"]
    opening = _introduction(sample, words, is_unnamed=not sample["is_named"] and columns[0]["name"] == "point")
    blocks = [
        *(each | {"keep": True} for each in opening),
        block("table", columns=columns, rows=[row_of(result, columns) for result in sample["results"]]),
        *_note(own.at(at, "note")),
        *(block("figure", **plot) for plot in sample["plots"]),
        *_listed(3, words["statements"], own.at(at, "statement")),
        *_listed(3, words["without"], own.at(at, None)),
    ]
    if len(sample["results"]) <= _SHORT_SAMPLE:
        return [*(each | {"keep": True} for each in blocks[:-1]), blocks[-1]]
    return blocks


def _across(content: Content) -> Iterator[Block]:
    for sample in content["samples"]:
        yield from _introduction(sample, content["words"])
    for table in side_by_side(content["samples"], content["words"]):
        yield heading(2, content["words"]["results"])
        yield block("table", **table)


def _keys(content: Content, columns: list[Block]) -> Iterator[Block]:
    """How the tables are to be read."""
    words, names = content["words"], [column["name"] for column in columns]
    yield from _note(list(filter(None, (content["coverage"], words["ratio_key"] * ("ratio" in names)))))
    if "diagram" in names:
        yield block("note", lines=[words["diagram_key"]], keys=content["legend"])


def _statements(words: dict[str, str], own: _Places) -> list[Block]:
    """What several samples share."""
    blocks = [
        *_note(own.at(None, "note")),
        *_listed(3, words["statements"], own.at(None, "statement")),
        *_listed(3, words["without"], own.at(None, None)),
    ]
    return [heading(2, words["marks"]), *blocks] if blocks else []


def _opinions(report: Report, content: Content, own: _Places) -> Iterator[Block]:
    if not content["has_opinions"]:
        return
    words = content["words"]
    yield heading(2, words["opinions"])
    yield block("text", keep=True, text=words["opinions_intro"])
    yield block("list", items=own.at(None, "opinion"), keep=bool(report.issue))
    if report.issue:
        yield block("signature", text=f"{words['opinions_by']}: {signers(report)[1]}")


def _rules(report: Report, content: Content, statements: list[Statement]) -> Iterator[Block]:
    """Each rule once, with the marks of the statements that were made under it."""
    under: dict[object, list[Statement]] = {}
    for statement in statements:
        if statement.applied:
            under.setdefault(rule_key(statement.applied), []).append(statement)
    if under:
        yield heading(2, content["words"]["rules"])
    for own in under.values():
        [rule] = applied_rules(own[0].decisions[:1], report.lang)
        marks = say("report.applies_to", report.lang, marks=[each.mark for each in own]) * (len(own) < len(statements))
        parts = (
            say("report.rule_line", report.lang, **rule),
            marks,
            rule["settings"],
            *rule_sentences(own, rule["title"]),
        )
        yield block("text", keep=True, text=" ".join(filter(None, parts)))
        # A signature never stands on a page of its own.
        code = f"{content['words']['rule_code']}: {check_code(rule['digest'])}"
        yield block("note", lines=[code], keys=[], keep=own is list(under.values())[-1])


def _closing(report: Report, content: Content) -> Iterator[Block]:
    """A working copy has no line to sign."""
    words = content["words"]
    yield from _listed(2, words["notices"], content["notices"])
    if report.issue or report.presentation.is_report:
        notices = standing_notices(report, [sample["details"] for sample in content["samples"]])
        yield block("text", keep=True, text=" ".join(notices))
    if report.issue:
        by = words["authorised_by" if report.presentation.is_report else "statements_by"]
        yield block("signature", keep=True, text=f"{by}: {signers(report)[0]}")
    yield block("end", text=words["end"])
