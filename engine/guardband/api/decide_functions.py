"""The Python API for one result: `decide` and `explain`."""

import datetime
from collections.abc import Mapping
from typing import TYPE_CHECKING

from guardband.api.arguments import Figure, Name, Settings, make_request, open_catalogue
from guardband.core.quantities.result import typed_texts
from guardband.judging.criteria import Criteria
from guardband.judging.decider import decide_typed
from guardband.judging.decision import Decision

if TYPE_CHECKING:
    from guardband.audit.explanation import Step


def decide(
    *,
    result: Figure,
    policy: Name | None = None,
    uncertainty: Figure | None = None,
    limit: Figure | None = None,
    k: Figure | None = None,
    dof: Figure | None = None,
    unit: str | None = None,
    limit_unit: str | None = None,
    loq: Figure | None = None,
    ulq: Figure | None = None,
    loq_uncertainty: Figure | None = None,
    ulq_uncertainty: Figure | None = None,
    parameter: str | None = None,
    sample: str | None = None,
    requirement: str | None = None,
    extra: Mapping[str, str] | None = None,
    contract: Name | None = None,
    limits: Name | None = None,
    date: datetime.date | str | None = None,
    settings: Settings | None = None,
    decimal_mark: str | None = None,
    lang: str | None = None,
    workspace: Name | None = None,
    methods: Name | None = None,
) -> Decision:
    """Decide one result. A value that cannot be read gives the verdict `error`; `extra` holds further columns."""
    request = make_request(
        policy=policy,
        contract=contract,
        limits=limits,
        methods=methods,
        date=date,
        settings=settings,
        decimal_mark=decimal_mark,
        lang=lang,
    )
    given = {
        "result": "" if result is None else result, "uncertainty": uncertainty, "limit": limit, "k": k, "dof": dof,
        "unit": unit, "limit_unit": limit_unit, "loq": loq, "ulq": ulq, "loq_uncertainty": loq_uncertainty,
        "ulq_uncertainty": ulq_uncertainty, "parameter": parameter, "sample": sample, "requirement": requirement,
    }  # fmt: skip
    return decide_typed(Criteria(request, open_catalogue(workspace)), typed_texts(given), extra)


def explain(decision: Decision) -> list["Step"]:
    """A decision step by step, in its own language."""
    from guardband.audit.explanation import explain_decision

    return explain_decision(decision)
