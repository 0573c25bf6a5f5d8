"""The conclusion on a sample. It rests on statements alone: an opinion never counts towards it."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice

from guardband.judging.decisions import Decision

MOST_STRAYS = 20
# Rows whose cells may have slipped, so that even their sample is in doubt.
_SPOILT = ("extra_cells", "broken_quotes")


@dataclass(frozen=True)
class Sample:
    """`strays` are decisions that cannot be assigned to any sample, and so may belong to this one."""

    name: str
    decisions: list[Decision]
    strays: list[Decision]

    def stated(self, *verdicts: str) -> list[Decision]:
        return [each for each in self.decisions if each.kind == "statement" and each.verdict in verdicts]

    @property
    def complete(self) -> bool:
        return not self.strays and all(each.kind == "statement" for each in self.decisions)

    @property
    def verdict(self) -> str:
        """One failing result is enough to fail; anything else needs a statement on every result."""
        if self.stated("fail"):
            return "fail"
        if not self.complete:
            return "no_statement"
        return next(filter(self.stated, ("conditional_fail", "conditional_pass")), "pass")


def samples_of(decisions: Iterable[Decision]) -> list[Sample]:
    """In the order of their first rows, each with its first few strays."""
    groups: dict[str, list[Decision]] = {}
    strays = []
    for decision in decisions:
        groups.setdefault(decision.sample or "", []).append(decision)
        if not decision.sample or decision.reason in _SPOILT:
            strays.append(decision)
    return [
        Sample(name, group, list(islice((each for each in strays if (each.sample or "") != name), MOST_STRAYS + 1)))
        for name, group in groups.items()
    ]
