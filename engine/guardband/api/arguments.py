"""Checking and converting the arguments that the API's functions share."""

import datetime
import os
from collections.abc import Iterable, Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any

from guardband.base.messages import LANGUAGES, default_language
from guardband.base.problems import GuardbandError, Place, Problem, Unreadable, one_of, refusal
from guardband.core.quantities.dates import read_date
from guardband.core.quantities.number_text import write_value
from guardband.core.quantities.numerals import DECIMAL_MARKS
from guardband.judging.criteria import Request
from guardband.workspace.catalogue import Catalogue

Name = str | os.PathLike[str]
Figure = str | int | float | Decimal
Settings = Mapping[str, Figure | bool]


def open_catalogue(workspace: Name | None) -> Catalogue:
    if not (root := Path(workspace or ".")).is_dir():
        raise refusal("workspace.no_folder", Place(str(root)))
    return Catalogue(root)


def language(lang: str | None) -> str:
    return default_language() if lang is None else one_of("lang", lang, LANGUAGES)


def reference_of(reference: Name | None) -> str | None:
    """A Path is always a file, even one whose name looks like an id."""
    return reference if reference is None or isinstance(reference, str) else os.path.join(".", reference)


def _text(typed: str) -> str:
    """A byte of a command line that was not valid text cannot be written to any file as it is."""
    return typed.encode(errors="replace").decode()


def make_request(
    *,
    settings: Settings | None = None,
    columns: Mapping[str, str] | None = None,
    date: datetime.date | str | None = None,
    samples: Iterable[str] | str | None = None,
    **options: Any,
) -> Request:
    try:
        day = None if date is None else read_date(str(date))
    except Unreadable as error:
        raise GuardbandError(Problem(error.message)) from None
    for name, allowed in (("lang", LANGUAGES), ("decimal_mark", tuple(DECIMAL_MARKS))):
        if options.get(name) is not None:
            one_of(name, options[name], allowed)
    options |= {key: reference_of(options.get(key)) for key in ("policy", "contract", "limits", "layout", "methods")}
    texts = {name: _text(write_value(value)) for name, value in (settings or {}).items()}
    options["requirement"] = options.get("requirement") and _text(options["requirement"])
    options["samples"] = (samples,) if isinstance(samples, str) else tuple(samples or ())
    return Request(settings=texts, columns=dict(columns or {}), day=day, **options)
