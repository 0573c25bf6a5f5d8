"""The dataclasses that hold a policy. `schemas/policy.schema.json` describes each field."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from guardband.base.yaml_document import Document, Text
from guardband.core.formulas.operators import Value
from guardband.core.formulas.parser import Formula, Node
from guardband.core.quantities.measurement import Uncertainty

PASSING = ("pass", "conditional_pass")
FAILING = ("conditional_fail", "fail")
VERDICTS = (*PASSING, *FAILING, "no_statement", "error")
# A limit that is one declared value. A policy for those covers no other kind.
DECLARED = "value"
# What a formula may ask about the row, with the type of each.
ROW_NAMES = {
    **dict.fromkeys(
        ("result", "limit", "U", "u", "k", "lower", "upper", "half_width", "limit_places", "conformity"), "number"
    ),
    **dict.fromkeys(("has_uncertainty", "two_sided"), "boolean"),
}
# A policy may have given these names to its own values before they had a meaning, and then they are its own.
RESERVED_NAMES = frozenset(ROW_NAMES)
ROW_NAMES |= {"U_plus": "number", "U_minus": "number", "at_upper": "boolean"}
# Fields that hold one of these words, or the name of a text parameter whose choices are among them.
CHOICES = {
    "distribution": ("normal", "lognormal", "rectangular"),
    "relative_to": ("result", "limit"),
    "mode": ("half_up", "half_even", "half_down", "up", "down", "ceiling", "floor"),
}


@dataclass(frozen=True)
class Expression:
    """A parameter's value that has a unit, or is a formula of the limit. `text` is as `--set` takes it."""

    text: str
    tree: Node

    def __str__(self) -> str:
        return self.text


# None is for a parameter that has no default and has not been set.
Setting = Value | Expression | None


@dataclass(frozen=True)
class Parameter:
    """A value that a user, a contract or a row may set, such as the guard band's multiple of U.

    `unit` is that of a bare number, and `columns` are the headers under which a row may give the value.
    """

    name: str
    type: str
    default: Setting
    description: Text
    bounds: tuple[tuple[str, Decimal], ...]
    choices: tuple[str, ...]
    unit: str = ""
    columns: tuple[str, ...] = ()
    label: Text = field(default_factory=Text)


@dataclass(frozen=True)
class Label:
    """How statements name a value under `let`."""

    text: Text
    percent: bool


@dataclass(frozen=True)
class Correction:
    """A correction of the result before it is judged, such as for recovery.

    What is judged is `factor` · result + `offset`, with the uncertainty times `factor`.
    """

    factor: Formula | None
    offset: Formula | None
    label: Text


@dataclass(frozen=True)
class GlobalRisk:
    """A promise on false acceptance over a population; without one, over any that is normal and centred."""

    at_most: Formula
    population: Formula | None


@dataclass(frozen=True)
class Edge:
    """Where a zone ends. `kind` is `limit`, `before_limit`, `inside`, `outside`, `at` or `conformity`."""

    kind: str
    formula: Formula | None = None
    included: bool = True


@dataclass(frozen=True)
class DeclaredRisk:
    """The highest risk that a policy promises in one zone.

    `bound` is `at_most` or `below`.
    """

    when: Formula | None
    bound: str
    formula: Formula


@dataclass(frozen=True, eq=False)
class Zone:
    """A range of results that share one outcome and verdict. Zones are listed from the safest outwards."""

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
    """A condition for any statement to be made, such as U ≤ limit / 3."""

    that: Formula
    otherwise: str
    when: Formula | None
    against: str
    text: Text


@dataclass(frozen=True)
class Note:
    """A remark that a policy adds to a decision when its condition holds."""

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
    """How a result is rounded before it is judged.

    `digits` counts decimal places, or significant digits.
    """

    mode: str
    digits: Formula
    significant: bool


@dataclass(frozen=True, eq=False)
class Policy:
    """One edition of a decision rule, as its file writes it."""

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
    let_types: Mapping[str, str]
    labels: Mapping[str, Label]
    correction: Correction | None
    classes: Text
    global_risk: GlobalRisk | None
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

    @property
    def deciding(self) -> list[Formula]:
        """The formulas that have a say in the verdict, but for the named values that they use."""
        found = [each for item in self.require for each in (item.when, item.that)]
        found += [each for zone in self.zones for each in (zone.when, zone.until.formula if zone.until else None)]
        found += [self.correction.factor, self.correction.offset] if self.correction else []
        return [formula for formula in found if formula]
