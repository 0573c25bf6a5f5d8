"""One entry of a specification. `schemas/specification.schema.json` describes each field."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple

from guardband.base.names import fold
from guardband.base.problems import Place
from guardband.base.vocabulary import groups
from guardband.base.yaml_document import Document, Text
from guardband.core.formulas.parser import Formula, names_in
from guardband.core.quantities.measurement import Limit, MeasuringRange, Uncertainty
from guardband.core.quantities.number_text import write_value
from guardband.core.quantities.word_limits import WordLimit

# For each header, the values of which the row's cell must be one.
Conditions = tuple[tuple[str, tuple[str, ...]], ...]

REFERENCE_IN_SETTING = re.compile(r"\[([^\[\]]+)\]")


def name_key(name: str) -> str:
    """Equal for two spellings of one parameter's name. Case counts only where it must: Co is not CO."""
    folded = fold(name)
    return name.strip() if folded in groups("requirements")["cased"] else folded


def meets(conditions: Conditions, cell: Callable[[str], str]) -> bool:
    return all(fold(cell(header)) in map(fold, values) for header, values in conditions)


def print_when(conditions: Conditions) -> str:
    return "; ".join(f"{header} = {' / '.join(values)}" for header, values in conditions)


def references(*formulas: Formula) -> tuple[str, ...]:
    """The names that stand in brackets."""
    return tuple(sorted({name[1:-1] for formula in formulas for name in names_in(formula.tree)}))


class PolicyChoice(NamedTuple):
    """A policy with parameter values, as a contract or a specification names it."""

    policy: str
    settings: tuple[tuple[str, Any], ...]
    place: Place | None


def choice_at(document: Document, data: dict[str, Any], *steps: str | int) -> PolicyChoice:
    return PolicyChoice(data["policy"], tuple(data.get("set", {}).items()), document.place(*steps, "policy"))


def print_choice(choice: PolicyChoice) -> str:
    settings = ", ".join(f"{name} = {write_value(value)}" for name, value in sorted(choice.settings))
    return choice.policy + (f" ({settings})" if settings else "")


@dataclass(frozen=True)
class Repeats:
    """How many repeats make one result, and whether their mean, median, lowest or highest is taken.

    `spread` is the most by which they may differ: in the entry's unit or, if `relative`, in % of their mean.
    """

    count: int
    take: str
    spread: Decimal | None
    relative: bool


@dataclass(frozen=True)
class Calculation:
    """A result from a sample's results. `several` are the members that the formula takes all the results of.

    `kind` is the key that it was written with: `from`, `sum_of` or `repeats`. `interval` has the formulas of its
    lower and upper end. `scale` says whether levels are added and averaged as `energy` or as `linear` figures.
    """

    kind: str
    formula: Formula
    members: tuple[str, ...]
    several: frozenset[str] = frozenset()
    below_loq: str = ""
    skip_missing: bool = False
    repeats: Repeats | None = None
    at_least: int = 0
    interval: tuple[Formula, ...] = ()
    correlated: bool = False
    scale: str = ""

    @property
    def formulas(self) -> tuple[Formula, ...]:
        return (self.formula, *self.interval)


@dataclass(frozen=True)
class Plan:
    """A sampling plan of microbiology.

    Of `n` units at most `c` may be above `m`, and none above `M`. With `m` in words, none may fail it but `c`.
    """

    n: int
    c: int
    m: Decimal | WordLimit
    M: Decimal | None


@dataclass(frozen=True, eq=False)
class Entry:
    """One parameter's requirement. Its figures are in `unit`; `names` starts with the parameter's own.

    It has a fixed `limit`, or `formulas` for one, or `words`, or a `plan`, or none of these. `cells` are the other
    columns of a plain table, each a condition if the results have it too. `inflected` is the Polish title by case.

    An entry of a list of methods has no limit, and only such a one has `method`, `accredited` and `subcontracted`.
    """

    names: tuple[str, ...]
    place: Place
    unit: str = ""
    title: Text = field(default_factory=Text)
    inflected: Mapping[str, str] = field(default_factory=dict)
    when: Conditions = ()
    cells: Conditions = ()
    limit: Limit | None = None
    formulas: Mapping[str, Formula] = field(default_factory=dict)
    words: WordLimit | None = None
    plan: Plan | None = None
    calculation: Calculation | None = None
    uncertainty: Uncertainty | None = None
    range: MeasuringRange = field(default_factory=MeasuringRange)
    prescribes: PolicyChoice | None = None
    settings: Mapping[str, object] = field(default_factory=dict)
    any_of: tuple[str, ...] = ()
    required: bool = False
    informative: bool = False
    counts: bool = False
    method: str = ""
    accredited: bool | None = None
    subcontracted: bool = False

    @cached_property
    def needs(self) -> tuple[str, ...]:
        """The names, of columns or of the sample's other results, that its limit and its settings depend on."""
        in_settings = (name for value in self.settings.values() for name in REFERENCE_IN_SETTING.findall(str(value)))
        return tuple(dict.fromkeys([*references(*self.formulas.values()), *in_settings]))

    @property
    def limit_kind(self) -> str:
        if self.limit:
            return self.limit.kind
        return "two-sided" if len(self.formulas) == 2 else "".join(self.formulas)

    @property
    def has_limit(self) -> bool:
        return bool(self.limit_kind or self.words or self.plan or self.any_of)

    @cached_property
    def pools_results(self) -> bool:
        """Its own parameter's results are repeats or units of a plan, and none is judged alone."""
        return bool(
            self.plan or (self.calculation and name_key(self.names[0]) in map(name_key, self.calculation.several))
        )

    @property
    def members(self) -> tuple[str, ...]:
        """The parameters that its further decision on a sample is drawn from."""
        return self.names[:1] if self.plan else self.calculation.members if self.calculation else self.any_of
