"""What the user asked for."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date


@dataclass(frozen=True)
class Request:
    policy: str | None = None
    contract: str | None = None
    limits: str | None = None
    layout: str | None = None
    settings: Mapping[str, str] = field(default_factory=dict)
    columns: Mapping[str, str] = field(default_factory=dict)
    lang: str | None = None
    day: date | None = None
    sheet: str | None = None
    encoding: str | None = None
    decimal_mark: str | None = None
    requirement: str | None = None
    samples: tuple[str, ...] = ()
