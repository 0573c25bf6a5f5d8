"""The form and the details that a report was issued with, kept in its entry so that an amendment can follow them."""

import json
from dataclasses import replace
from pathlib import Path

from guardband.base.storage import atomic
from guardband.records.issued_reports import stored_bytes
from guardband.records.register import Register
from guardband.records.register_entry import RegisterEntry
from guardband.reports.presentation import Presentation

OPTIONS = "document.json"
_KEPT = ("form", "annex_to", "side_by_side", "details")


def keep_options(presentation: Presentation, folder: Path) -> list[str]:
    """Returns the names of the files written: none for a plain annex."""
    options = {name: value for name in _KEPT if (value := getattr(presentation, name))}
    if options:
        with atomic(folder / OPTIONS) as file:
            file.write(json.dumps({"format": 1} | options, ensure_ascii=False, indent=2).encode(errors="replace"))
    return [OPTIONS] if options else []


def options_of(register: Register, report: RegisterEntry) -> Presentation:
    kept = json.loads(stored_bytes(register, report, OPTIONS)) if OPTIONS in report.files else {}
    return Presentation(**{name: kept[name] for name in _KEPT if name in kept})


def following(asked: Presentation, original: Presentation) -> Presentation:
    """An amendment has the original's form and details, unless it is given its own."""
    form = asked.form or ("annex" if asked.annex_to else original.form)
    return replace(
        asked,
        form=form,
        annex_to=asked.annex_to or (original.annex_to if form != "report" else None),
        side_by_side=asked.side_by_side or original.side_by_side,
        details={**original.details, **asked.details},
    )
