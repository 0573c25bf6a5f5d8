"""The form and the details that a report was issued with, kept in its entry so that an amendment can follow them."""

import json
from dataclasses import replace
from pathlib import Path
from typing import Any

from guardband.base.storage import atomic
from guardband.records.issued_reports import stored_bytes
from guardband.records.register import Register
from guardband.records.register_entry import RegisterEntry
from guardband.reports.presentation import Presentation

OPTIONS = "document.json"
_KEPT = ("form", "annex_to", "side_by_side", "details")


def keep_options(presentation: Presentation, printed: dict[str, str], folder: Path) -> list[str]:
    """`printed` is what the document took from elsewhere than the results. Returns the names of the files written."""
    options = {name: getattr(presentation, name) for name in _KEPT} | {"printed": printed}
    if options := {name: value for name, value in options.items() if value}:
        with atomic(folder / OPTIONS) as file:
            file.write(json.dumps({"format": 1} | options, ensure_ascii=False, indent=2).encode(errors="replace"))
    return [OPTIONS] if options else []


def _kept(register: Register, report: RegisterEntry) -> dict[str, Any]:
    return dict(json.loads(stored_bytes(register, report, OPTIONS))) if OPTIONS in report.files else {}


def printed_in(register: Register, report: RegisterEntry) -> dict[str, str]:
    return dict(_kept(register, report).get("printed", {}))


def kept_options(register: Register, report: RegisterEntry) -> Presentation:
    kept = _kept(register, report)
    return Presentation(**{name: kept[name] for name in _KEPT if name in kept})


def options_to_follow(register: Register, report: RegisterEntry, *, for_its_client: bool = True) -> Presentation:
    """The original's options, without who reviewed it, and without the address of a client that is no longer meant."""
    kept = kept_options(register, report)
    dropped = ("reviewed_by",) if for_its_client else ("reviewed_by", "client_address")
    return replace(kept, details={name: text for name, text in kept.details.items() if name not in dropped})


def following(asked: Presentation, original: Presentation) -> Presentation:
    """What was asked comes first. A detail that is given as empty is taken out."""
    form = asked.form or ("annex" if asked.annex_to else original.form)
    details = {**(original.details if form == "report" else {}), **asked.details}
    return replace(
        asked,
        form=form,
        annex_to=asked.annex_to or (original.annex_to if form != "report" else None),
        side_by_side=asked.side_by_side or original.side_by_side,
        details={name: text for name, text in details.items() if text},
    )
