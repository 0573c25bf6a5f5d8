"""The verdicts in the groups that a document has: samples, or an instrument with its points."""

from dataclasses import dataclass

from guardband.documents.calibration import point_cells, point_labels, point_names
from guardband.documents.conclusions import conclusion_text
from guardband.documents.report import Report
from guardband.judging.conclusions import Sample, samples_of
from guardband.judging.decisions import Decision
from guardband.outputs.presentation import Presentation, samples_are_points, settled
from guardband.web.evaluations import Evaluation


@dataclass(frozen=True)
class Group:
    """`points` has each shown point's name and nominal value, by its decision's `id`; a sample has none."""

    name: str
    verdict: str
    conclusion: str
    points: dict[int, tuple[str, str]]


def _report(evaluation: Evaluation) -> Report:
    job, decisions = evaluation.job, evaluation.decisions
    return Report(job, decisions, settled(Presentation(), job, decisions))


def is_one_instrument(evaluation: Evaluation) -> bool:
    """Whether what the file has in place of samples are the points of one instrument, which stay together."""
    return samples_are_points(evaluation.job.table) and _report(evaluation).is_calibration


def repeats_points(evaluation: Evaluation) -> bool:
    """A sign that what is taken for one instrument may be several."""
    decisions = evaluation.decisions
    return is_one_instrument(evaluation) and len({(each.sample, each.parameter) for each in decisions}) < len(decisions)


def groups_of(evaluation: Evaluation, shown: list[Decision]) -> list[Group]:
    """That of each decision shown. It is concluded on all its results, whatever the filter hides."""
    report, ids = _report(evaluation), set(map(id, shown))
    if is_one_instrument(evaluation):
        return [_group(report, Sample("", evaluation.decisions, []), ids)] * len(shown)
    names = {each.sample or "" for each in shown}
    groups = {each.name: _group(report, each, ids) for each in samples_of(evaluation.decisions) if each.name in names}
    return [groups[each.sample or ""] for each in shown]


def _group(report: Report, sample: Sample, shown: set[int]) -> Group:
    item, decisions = report.presentation.item or "sample", sample.decisions
    if not report.is_calibration:
        text = conclusion_text(sample, report.layouts, report.lang, item) if sample.name else ""
        return Group(sample.name, sample.verdict if text else "", text, {})
    labels = point_labels(report, decisions)
    text = conclusion_text(sample, report.layouts, report.lang, item, point_names(decisions, labels, report.lang))
    points = {
        id(each): (labels[id(each)], point_cells(report, each)["nominal"]) for each in decisions if id(each) in shown
    }
    return Group(sample.name, sample.verdict, text, points)
