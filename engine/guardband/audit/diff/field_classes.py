"""What each field of a file bears on. A field that is not listed here bears on verdicts.

A path joins a field's keys with dots. Lists add nothing to it, and `*` stands for a name that the file makes up.
"""

from collections.abc import Iterator
from functools import cache

_OF_ENTRY = "parameter aliases when.* unit uncertainty k loq ulq loq_uncertainty ulq_uncertainty counts"
_OF_LIMIT = """
    limit limit.upper limit.lower limit.within limit.of limit.pass limit.fail prescribes.policy prescribes.set.* set.*
    from sum_of repeats.count repeats.take repeats.differ_at_most plan.n plan.c plan.m plan.M below_loq missing
    at_least interval.lower interval.upper correlated scale any_of required informative
"""
_OF_RULE = "when.parameter when.limit when.columns.* policy set.*"
_CASES = "inflected.genitive inflected.instrumental inflected.locative"


def _under(key: str, paths: str) -> str:
    return "".join(f" {key}.{path}" for path in paths.split())


# The fields of a policy that steer verdicts, and that the search tries. Each has the class that it is listed under
# only once the search has told what it changes. A formula for a risk or a note is here since it may fail.
_SEARCHED = {
    "metadata": """
        limits units scale rounding.mode rounding.places rounding.significant parameters.*.default let.* let.*.formula
        correction.factor correction.offset require.that require.otherwise require.when require.against
        censored.opinion_when zones.outcome zones.verdict zones.when zones.reason zones.until notes notes.when
    """
    + _under("zones.until", "inside outside at conformity edge")
    + _under("uncertainty", "k default distribution student relative_to conformity_on_limit")
    + _under("uncertainty", "coverage coverage.from coverage.below coverage.otherwise coverage.only"),
    "risk": "zones.risk zones.declared_risk global_risk.at_most" + _under("zones.declared_risk", "when at_most below"),
}
_LISTED = {
    "policy": {
        "verdict": _under("parameters.*", "type unit column above at_least below at_most choices"),
        "risk": _SEARCHED["risk"] + " global_risk.population",
        "wording": """
            title assumptions classes wording parameters.*.label let.*.label let.*.percent correction.label
            require.text zones.term zones.text
        """,
        "metadata": _SEARCHED["metadata"]
        + """
            format id edition description issuer references valid_from valid_until changes interpretations examples
            uncertainty.k_in_use parameters.*.description notes.note notes.text
        """,
    },
    "specification": {
        "verdict": "valid_from valid_until less_than prescribes.policy prescribes.set.*"
        + _under("limits", f"{_OF_ENTRY} {_OF_LIMIT}"),
        "wording": f"title {_CASES} limits.requirement" + _under("limits", _CASES),
        "metadata": "format id edition description examples",
    },
    "methods": {
        "verdict": "valid_from valid_until" + _under("methods", f"{_OF_ENTRY} method"),
        "wording": "title methods.accredited methods.subcontracted",
        "metadata": "format id edition description",
    },
    "contract": {
        "verdict": "valid_from valid_until deciding_date specification amendments.from amendments.specification"
        + _under("rules", _OF_RULE)
        + _under("amendments.rules", _OF_RULE),
        "wording": "language",
        "metadata": "format id client reference details amendments.reference",
    },
}
SEARCHED = frozenset(" ".join(_SEARCHED.values()).split())


@cache
def classes_of(kind: str) -> dict[str, str]:
    """The class of each listed field, by its path."""
    return {path: category for category, paths in _LISTED[kind].items() for path in paths.split()}


def unlisted(kind: str, data: object, path: str = "", written: str = "") -> Iterator[tuple[str, object]]:
    """The fields of a file that are not listed, each with its place as the file writes it, and its value."""
    below = {each.removeprefix(path).partition(".")[0] for each in classes_of(kind) if each.startswith(path)}
    if isinstance(data, list) and below:
        for number, item in enumerate(data, 1):
            yield from unlisted(kind, item, path, f"{written}{number}.")
    for key, value in data.items() if isinstance(data, dict) and below else ():
        if below.isdisjoint((key, "*")):
            yield f"{written}{key}", value
        else:
            yield from unlisted(kind, value, f"{path}{key if key in below else '*'}.", f"{written}{key}.")
