"""What makes a document an issued report (ISO/IEC 17025 7.8.2.1), and what an amendment changed (7.8.8)."""

import datetime
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

# A decision as `Decision.to_dict` gives it, and as a record keeps it.
Stored = Mapping[str, Any]
# What a client reads of a decision. Its row is not among them, so sorting the file changes nothing.
_READ = (
    "result", "uncertainty", "k", "unit", "limit", "requirement", "verdict", "kind", "outcome", "reason", "date",
    "policy", "edition", "settings",
)  # fmt: skip


@dataclass(frozen=True)
class Change:
    """`position` counts the new report's decisions from 0, and is None for a result that was taken out.

    `before` is the original's decision, and is None for a result that was added.
    """

    position: int | None
    before: Stored | None


@dataclass(frozen=True)
class Issue:
    """`by` authorises the statements. `amends` is the original's number. `accepted` holds the codes of doubts."""

    number: str
    date: datetime.date
    by: str
    opinions_by: str = ""
    client: str = ""
    amends: str = ""
    reason: str = ""
    changed: tuple[Change, ...] = ()
    client_changed: bool = False
    accepted: tuple[str, ...] = ()


def changes_between(
    original: Iterable[Stored], amended: Iterable[Stored], shown: Sequence[str] = ()
) -> tuple[Change, ...]:
    """Results are paired by sample and parameter: the unchanged ones first, then the rest in order.

    `shown` are the headers of the further columns that the report prints.
    """

    def read(each: Stored) -> list[object]:
        return [*map(each.get, _READ), *(each.get("extra", {}).get(header, "").strip() for header in shown)]

    unpaired: dict[object, list[Stored]] = {}
    for old in original:
        unpaired.setdefault((old["sample"], old["parameter"]), []).append(old)
    differing = []
    for position, new in enumerate(amended):
        namesakes, now = unpaired.get((new["sample"], new["parameter"]), []), read(new)
        same = next((old for old in namesakes if read(old) == now), None)
        if same is None:
            differing.append((position, namesakes))
        else:
            namesakes.remove(same)
    changes = [Change(position, namesakes.pop(0) if namesakes else None) for position, namesakes in differing]
    return (*changes, *(Change(None, old) for namesakes in unpaired.values() for old in namesakes))
