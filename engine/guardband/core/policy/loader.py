"""Building a `Policy` from its YAML document, with every problem reported at once."""

import re
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import Any

from guardband.base.problems import Problem, Unreadable, did_you_mean
from guardband.base.yaml_document import Document, Steps, Text, as_tuple
from guardband.base.yaml_schema import period_at, schema_of, validate
from guardband.core.formulas.operators import GAUGE
from guardband.core.formulas.parser import Formula, FormulaError, names_in, read_share, walk
from guardband.core.formulas.simplifier import in_unit
from guardband.core.policy.formula_checks import read_formulas
from guardband.core.policy.model import (
    CHOICES,
    DECLARED,
    FAILING,
    PASSING,
    Correction,
    DeclaredRisk,
    Edge,
    GlobalRisk,
    Label,
    Note,
    Parameter,
    Policy,
    Precondition,
    Rounding,
    Treatment,
    Zone,
)
from guardband.core.policy.parameters import BOUNDS, read_value
from guardband.core.quantities import units
from guardband.core.quantities.measurement import LIMIT_KINDS, Uncertainty
from guardband.core.quantities.notation import read_uncertainty
from guardband.core.quantities.number_text import write_value

_RANKS = {verdict: rank for rank, verdict in enumerate((*PASSING, *FAILING))}


def build_policy(document: Document) -> Policy:
    earlier = len(document.problems)
    validate(document, "policy")
    fits_schema = len(document.problems) == earlier
    formulas, types = read_formulas(document)
    if not fits_schema:
        document.raise_problems()
    policy = _PolicyBuilder(document, formulas).policy(types)
    check_fit(policy)
    document.raise_problems()
    return policy


class _PolicyBuilder:
    """Builds the parts of a policy from its data.

    Goes on past a broken formula, to find the remaining problems; what it then builds is thrown away.
    """

    def __init__(self, document: Document, formulas: dict[Steps, Formula]) -> None:
        self.document, self.data, self.formulas = document, document.data, formulas
        self.parameters = {name: self.parameter(name, data) for name, data in self.data.get("parameters", {}).items()}

    def formula(self, *steps: str | int) -> Any:
        return self.formulas.get(steps)

    def texts(self, key: str) -> tuple[Text, ...]:
        return tuple(map(Text.of, self.data.get(key, ())))

    def policy(self, types: dict[str, str]) -> Policy:
        data = self.data
        valid_from, valid_until = period_at(self.document)
        return Policy(
            id=data["id"],
            edition=data["edition"],
            title=Text.of(data["title"]),
            description=Text.of(data.get("description")),
            issuer=Text.of(data.get("issuer")),
            references=self.texts("references"),
            valid_from=valid_from,
            valid_until=valid_until,
            changes=self.texts("changes"),
            interpretations=self.texts("interpretations"),
            assumptions=self.texts("assumptions"),
            limits=tuple(kind for kind in (*LIMIT_KINDS, DECLARED) if kind in data["limits"]),
            units=tuple(data.get("units", ())),
            scale=data.get("scale", "linear"),
            uncertainty=self.treatment(data.get("uncertainty", {})),
            rounding=self.rounding(data["rounding"]) if "rounding" in data else None,
            parameters=self.parameters,
            let={
                name: self.formula("let", name) or self.formula("let", name, "formula") for name in data.get("let", ())
            },
            let_types=types,
            labels={
                name: Label(Text.of(item["label"]), item.get("percent", False))
                for name, item in data.get("let", {}).items()
                if isinstance(item, dict)
            },
            correction=self.correction(data["correction"]) if "correction" in data else None,
            classes=Text.of(data.get("classes")),
            global_risk=self.global_risk() if "global_risk" in data else None,
            require=tuple(self.precondition(at, item) for at, item in enumerate(data.get("require", ()))),
            opinion_when=self.formula("censored", "opinion_when"),
            zones=tuple(self.zone(at, item) for at, item in enumerate(data["zones"])),
            notes=tuple(
                Note(item["note"], self.formula("notes", at, "when"), Text.of(item.get("text")))
                for at, item in enumerate(data.get("notes", ()))
            ),
            wording=data["wording"],
            formulas=tuple(self.formulas.values()),
            document=self.document,
        )

    def one_of(self, steps: Steps, data: dict[str, Any], *keys: str) -> str:
        given = [key for key in keys if key in data]
        if len(given) != 1:
            self.document.complain(steps, "policy.one_of", keys=keys)
        return given[0] if given else keys[0]

    def parameter(self, name: str, data: dict[str, Any]) -> Parameter:
        bounds = tuple((bound, read_share(data[bound])) for bound in BOUNDS if bound in data)
        for key, needs in (*((bound, "number") for bound in BOUNDS), ("unit", "number"), ("choices", "text")):
            if key in data and data["type"] != needs:
                self.document.complain(("parameters", name, key), "policy.only_for_type", key=key, type=needs)
        parameter = Parameter(
            name=name,
            type=data["type"],
            default="" if "default" in data else None,
            description=Text.of(data.get("description")),
            bounds=bounds,
            choices=tuple(data.get("choices", ())),
            unit=data.get("unit", ""),
            columns=as_tuple(data.get("column", [])),
            label=Text.of(data.get("label")),
        )
        if "default" not in data:
            return parameter
        steps, text = ("parameters", name, "default"), write_value(data["default"])
        if parameter.type == "number" and re.search("[0-9],[0-9]", text):
            self.document.complain(steps, "yaml.decimal_comma", right=text.replace(",", "."), wrong=text)
        try:
            return replace(parameter, default=read_value(parameter, text))
        except Unreadable as error:
            self.document.complain(steps, error.message.key, **error.message.arguments)
            return parameter

    def choice(self, section: str, key: str) -> str:
        allowed = CHOICES[key]
        word = str(self.data.get(section, {}).get(key, allowed[0]))
        if word in allowed:
            return word
        if word not in self.parameters:
            self.document.complain((section, key), "yaml.bad_value", did_you_mean(word, allowed), name=key, value=word)
        elif self.parameters[word].default is None:
            self.document.complain((section, key), "policy.default_needed", name=word)
        elif not self.parameters[word].choices or not set(self.parameters[word].choices) <= set(allowed):
            self.document.complain((section, key), "policy.choices_needed", name=word, choices=allowed)
        return word

    def treatment(self, data: dict[str, Any]) -> Treatment:
        given = data.get("coverage", schema_of("policy")["$defs"]["coverage"]["default"])
        coverage = None
        if given != "as_given" and "only" in given:
            coverage = (only := Decimal(str(given["only"])), only, only)
            if not only:
                self.document.complain(("uncertainty", "coverage"), "policy.bad_coverage")
        elif given != "as_given":
            coverage = (Decimal(str(given["from"])), Decimal(str(given["below"])), Decimal(str(given["otherwise"])))
            if not 0 < coverage[0] < coverage[1] or coverage[2] <= 0:
                self.document.complain(("uncertainty", "coverage"), "policy.bad_coverage")
        if self.data.get("scale") == "energy" and data.get("distribution", "normal") != "normal":
            self.document.complain(("uncertainty", "distribution"), "policy.energy_is_normal")
        on_limit = float(read_share(data["conformity_on_limit"])) if "conformity_on_limit" in data else None
        if on_limit is not None and not 0 <= on_limit <= 1:
            self.document.complain(("uncertainty", "conformity_on_limit"), "policy.not_a_probability")
        return Treatment(
            coverage=coverage,
            k=self.formula("uncertainty", "k"),
            k_in_use=tuple(map(Decimal, data.get("k_in_use", ()))),
            default=self.default_uncertainty(data.get("default", "")),
            distribution=self.choice("uncertainty", "distribution"),
            student=data.get("student", False),
            relative_to=self.choice("uncertainty", "relative_to"),
            conformity_on_limit=on_limit,
        )

    def default_uncertainty(self, text: str) -> Uncertainty | None:
        try:
            return read_uncertainty(text)[0] if text else None
        except Unreadable as error:
            self.document.complain(("uncertainty", "default"), error.message.key, **error.message.arguments)
            return None

    def rounding(self, data: dict[str, Any]) -> Rounding:
        key = self.one_of(("rounding",), data, "places", "significant")
        return Rounding(self.choice("rounding", "mode"), self.formula("rounding", key), key == "significant")

    def correction(self, data: dict[str, Any]) -> Correction:
        factor, offset = (self.formula("correction", key) for key in ("factor", "offset"))
        return Correction(factor, offset, Text.of(data["label"]))

    def global_risk(self) -> GlobalRisk:
        return GlobalRisk(self.probability("global_risk", "at_most"), self.formula("global_risk", "population"))

    def precondition(self, at: int, data: dict[str, Any]) -> Precondition:
        that, when = self.formula("require", at, "that"), self.formula("require", at, "when")
        return Precondition(that, data["otherwise"], when, data.get("against", "nearer"), Text.of(data.get("text")))

    def zone(self, at: int, data: dict[str, Any]) -> Zone:
        steps, zones = ("zones", at), self.data["zones"]
        if any(earlier["outcome"] == data["outcome"] for earlier in zones[:at]):
            self.document.complain((*steps, "outcome"), "policy.outcome_repeated", outcome=data["outcome"])
        rank = _RANKS.get(data["verdict"], len(_RANKS))
        if worse := [earlier["outcome"] for earlier in zones[:at] if _RANKS.get(earlier["verdict"], 0) > rank]:
            names = {"outcome": data["outcome"], "earlier": worse[0]}
            self.document.complain((*steps, "verdict"), "policy.verdicts_out_of_order", **names)
        if at < len(zones) - 1 and "until" not in data:
            self.document.complain(steps, "policy.until_missing", outcome=data["outcome"])
        for key in ("until", "when") if at == len(zones) - 1 else ():
            if key in data:
                self.document.complain((*steps, key), "policy.last_zone", key=key)
        for key in ("risk", "declared_risk") if data["verdict"] == "no_statement" else ("reason", "text"):
            if key in data:
                self.document.complain((*steps, key), "policy.not_for_verdict", key=key, verdict=data["verdict"])
        return Zone(
            outcome=data["outcome"],
            verdict=data["verdict"],
            term=Text.of(data.get("term")),
            until=self.edge((*steps, "until"), data["until"]) if "until" in data else None,
            when=self.formula(*steps, "when"),
            risk=self.formula(*steps, "risk"),
            declared_risks=self.declared_risks((*steps, "declared_risk"), data.get("declared_risk", [])),
            reason=data.get("reason", data["outcome"]),
            text=Text.of(data.get("text")),
        )

    def edge(self, steps: Steps, data: Any) -> Edge:
        if isinstance(data, str):
            return Edge(data)
        kind = self.one_of(steps, data, "inside", "outside", "conformity", "at")
        if kind == "conformity":
            self.probability(*steps, kind)
        return Edge(kind, self.formula(*steps, kind), data["edge"] == "included")

    def declared_risks(self, steps: Steps, data: Any) -> tuple[DeclaredRisk, ...]:
        if isinstance(data, list):
            return tuple(risk for at, item in enumerate(data) for risk in self.declared_risks((*steps, at), item))
        if not isinstance(data, dict):
            return (DeclaredRisk(None, "at_most", self.probability(*steps)),)
        bound = self.one_of(steps, data, "at_most", "below")
        return (DeclaredRisk(self.formula(*steps, "when"), bound, self.probability(*steps, bound)),)

    def probability(self, *steps: str | int) -> Any:
        """Catch `2.5` written for `2.5%`."""
        formula = self.formula(*steps)
        if formula and formula.tree.op == "value" and formula.tree.value > 1:
            self.document.complain(steps, "policy.not_a_probability")
        return formula


def check_fit(policy: Policy) -> None:
    """Adds to the document's problems."""
    for steps, key in _misfits(policy):
        policy.document.complain(steps, key)
    # A parameter may measure something other than the result, such as a temperature.
    declared = [each.unit for each in policy.parameters.values() if each.unit]
    constants = [
        (formula, node)
        for formula in policy.formulas
        for node in walk(formula.tree)
        if node.op == "unit" and not any(units.convertible(str(node.value), unit) for unit in declared)
    ]
    for formula, node in constants:
        try:
            in_unit(node, max((str(each.value) for _, each in constants), key=len))
        except FormulaError as error:
            policy.document.problems.append(Problem(error.message, formula.place))


def _misfits(policy: Policy) -> Iterator[tuple[Steps, str]]:
    names = {name for formula in policy.formulas for name in names_in(formula.tree)}
    edges = {zone.until.kind for zone in policy.zones if zone.until}
    if DECLARED in policy.limits and len(policy.limits) > 1:
        yield ("limits",), "policy.declared_value_alone"
    if DECLARED in policy.limits and ("conformity" in names | edges or GAUGE in names or policy.classes.en):
        yield ("limits",), "policy.declared_value_has_no_probability"
    if policy.classes.en and "conformity" in edges:
        yield ("classes",), "policy.classes_need_values"
    if "at" in edges and "at_upper" in (*policy.let, *policy.parameters):
        yield ("zones",), "policy.at_upper_taken"
    if policy.scale == "energy" and policy.correction and policy.correction.factor:
        yield ("correction", "factor"), "policy.levels_are_not_multiplied"
    normal = policy.scale == "linear" and policy.uncertainty.distribution == "normal" and not policy.uncertainty.student
    if (GAUGE in names or policy.global_risk) and not normal:
        yield ("uncertainty",), "policy.global_risk_is_normal"
    if policy.global_risk and not policy.global_risk.population and "two-sided" not in policy.limits:
        yield ("global_risk",), "policy.population_needed"
