"""A policy once it has been read and found sound. `schemas/policy.schema.json` describes each field."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from guardband.formulas.operators import Value
from guardband.formulas.parsing import Formula
from guardband.quantities.model import Uncertainty
from guardband.yamlfiles.document import Document
from guardband.yamlfiles.values import Text

PASSING = ("pass", "conditional_pass")
FAILING = ("conditional_fail", "fail")
VERDICTS = (*PASSING, *FAILING, "no_statement", "error")
# What a formula may ask about the row, with the type of each.
ROW_NAMES = {
    **dict.fromkeys(
        ("result", "limit", "U", "u", "k", "lower", "upper", "half_width", "limit_places", "conformity"), "number"
    ),
    **dict.fromkeys(("has_uncertainty", "two_sided"), "boolean"),
}
# Fields that hold one of these words, or the name of a text parameter whose choices are among them.
CHOICES = {
    "distribution": ("normal", "lognormal", "rectangular"),
    "relative_to": ("result", "limit"),
    "mode": ("half_up", "half_even", "half_down", "up", "down", "ceiling", "floor"),
}


@dataclass(frozen=True)
class Parameter:
    name: str
    type: str
    default: Value
    description: Text
    bounds: tuple[tuple[str, Decimal], ...]
    choices: tuple[str, ...]


@dataclass(frozen=True)
class Edge:
    """Where a zone ends. `kind` is `limit`, `before_limit`, `inside`, `outside` or `conformity`."""

    kind: str
    formula: Formula | None = None
    included: bool = True


@dataclass(frozen=True)
class DeclaredRisk:
    """`bound` is `at_most` or `below`."""

    when: Formula | None
    bound: str
    formula: Formula


@dataclass(frozen=True, eq=False)
class Zone:
    outcome: str
    verdict: str
    term: Text
    until: Edge | None
    when: Formula | None
    risk: Formula | None
    declared_risks: tuple[DeclaredRisk, ...]
    reason: str
    text: Text


@dataclass(frozen=True, eq=False)
class Precondition:
    that: Formula
    otherwise: str
    when: Formula | None
    against: str
    text: Text


@dataclass(frozen=True)
class Note:
    code: str
    when: Formula
    text: Text


@dataclass(frozen=True)
class Treatment:
    """How uncertainty is treated. `coverage` is (from, below, otherwise), or None to take any k as it is."""

    coverage: tuple[Decimal, Decimal, Decimal] | None
    k: Formula | None
    k_in_use: tuple[Decimal, ...]
    default: Uncertainty | None
    distribution: str
    student: bool
    relative_to: str
    conformity_on_limit: float | None


@dataclass(frozen=True)
class Rounding:
    """`digits` counts decimal places, or significant digits."""

    mode: str
    digits: Formula
    significant: bool


@dataclass(frozen=True, eq=False)
class Policy:
    id: str
    edition: str
    title: Text
    description: Text
    issuer: Text
    references: tuple[Text, ...]
    valid_from: date | None
    valid_until: date | None
    changes: tuple[Text, ...]
    interpretations: tuple[Text, ...]
    assumptions: tuple[Text, ...]
    limits: tuple[str, ...]
    units: tuple[str, ...]
    scale: str
    uncertainty: Treatment
    rounding: Rounding | None
    parameters: Mapping[str, Parameter]
    let: Mapping[str, Formula]
    require: tuple[Precondition, ...]
    opinion_when: Formula | None
    zones: tuple[Zone, ...]
    notes: tuple[Note, ...]
    wording: str
    formulas: tuple[Formula, ...]
    document: Document

    @property
    def reference(self) -> str:
        return f"{self.id}@{self.edition}"

    def in_force(self, day: date) -> bool:
        return (self.valid_from or date.min) <= day <= (self.valid_until or date.max)
