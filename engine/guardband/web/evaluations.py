"""Deciding a file with what was chosen on the first page."""

import hashlib
import io
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from flask import request

from guardband.api.arguments import make_request
from guardband.base.problems import refusal
from guardband.core.policy.model import Policy
from guardband.judging.criteria import Criteria
from guardband.judging.decision import Decision
from guardband.judging.job import Job
from guardband.reports.output import Output
from guardband.web.forms.layout_form import corrected
from guardband.web.forms.setting_fields import changed_settings, prefixed
from guardband.web.runs import Run, kept_run
from guardband.web.workbench import named, workbench

MOST_ROWS = 100_000
_KEPT_IN_MEMORY = 3


@dataclass
class EvaluatedRun:
    """A run with its decisions.

    `outputs` and `records` are by the samples chosen, so that a document quotes the digest of its own record.
    """

    run: Run
    job: Job
    decisions: list[Decision]
    outputs: dict[tuple[str, ...], Output] = field(default_factory=dict)
    records: dict[tuple[str, ...], bytes] = field(default_factory=dict)

    @cached_property
    def fingerprint(self) -> str:
        """A page sends it back, so that nothing is explained, downloaded or issued that differs from what it shows."""
        return hashlib.sha256(repr([(each.verdict, each.statement) for each in self.decisions]).encode()).hexdigest()

    @cached_property
    def samples(self) -> list[str]:
        return list(dict.fromkeys(each.sample for each in self.decisions if each.sample))

    def job_for(self, samples: tuple[str, ...]) -> Job:
        """No samples are all of them."""
        if not samples:
            return self.job
        criteria = self.job.criteria
        narrowed = Criteria(replace(criteria.request, samples=samples), criteria.catalogue, default_lang=criteria.lang)
        return Job(narrowed, io.BytesIO(self.run.content), self.run.name)

    def output_for(self, samples: tuple[str, ...]) -> Output:
        if samples not in self.outputs:
            self.outputs[samples] = Output(self.job_for(samples))
        return self.outputs[samples]


def policy_of(run: Run) -> Policy | None:
    """None under a contract, or while no rule is chosen."""
    kind, _, reference = run.chosen("rule").partition(":")
    return workbench().catalogue().find(named(reference) or "").policy if kind == "policy" else None


def settings_of(run: Run, policy: Policy | None) -> dict[str, str]:
    """What was set for another policy is not carried over."""
    if policy is None or run.chosen("parameters_of") != run.chosen("rule").partition(":")[2]:
        return {}
    return changed_settings(policy, prefixed(run.choices, "set:"))


def criteria_of(run: Run) -> Criteria:
    policy, reference = policy_of(run), run.chosen("rule").partition(":")[2]
    chosen: dict[str, Any] = {key: named(run.chosen(key)) for key in ("limits", "layout")}
    chosen |= {
        key: run.chosen(key) or None for key in ("date", "sheet", "encoding", "decimal_mark", "lang", "requirement")
    }
    chosen["policy" if policy else "contract"] = named(reference)
    request = make_request(**chosen, settings=settings_of(run, policy))
    return Criteria(request, workbench().catalogue(), default_lang=workbench().lang)


def file_criteria(run: Run) -> Criteria:
    return corrected(run, criteria_of(run))


def evaluate_run(run: Run) -> EvaluatedRun:
    """By the workspace as it is now."""
    kept, key = workbench().evaluations, run.key
    kept.pop(key, None)
    job = Job(file_criteria(run), io.BytesIO(run.content), run.name)
    if job.table.count > MOST_ROWS:
        raise refusal("web.too_many_rows", most=MOST_ROWS)
    kept[key] = evaluation = EvaluatedRun(run, job, list(job))
    for old in list(kept)[:-_KEPT_IN_MEMORY]:
        kept.pop(old, None)
    return evaluation


def evaluation_of(key: str) -> EvaluatedRun:
    """The one that the page shows, while it is in memory."""
    found: EvaluatedRun | None = workbench().evaluations.get(key)
    found = found or evaluate_run(kept_run(key))
    if request.args.get("shown", found.fingerprint) != found.fingerprint:
        raise refusal("web.changed_since_shown")
    return found
