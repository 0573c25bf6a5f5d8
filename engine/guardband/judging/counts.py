"""The two findings on a count that need no decision rule: none was found, or some was found where none is allowed."""

from guardband.core.quantities.measurement import BELOW, Measurement
from guardband.core.quantities.word_limits import read_word_limit, split_portion
from guardband.core.rules.working import Working
from guardband.judging.basis import Basis


def count_finding(basis: Basis, measurement: Measurement) -> Working | None:
    """None for a count that the rule must judge."""
    limit, value = basis.requirement.limit, measurement.value
    if limit is None or limit.kind != "upper" or limit.upper is None or limit.upper < 0:
        return None
    said = read_word_limit(measurement.words) if value is None else None
    is_none = "absent" in said.passing if said else value == 0 and not measurement.censored
    is_found = "present" in said.passing if said else value is not None and value > 0 and measurement.censored != BELOW
    if is_none and (limit.upper or not limit.upper_strict):
        verdict = "pass"
    elif is_found and limit.upper == 0:
        verdict = "fail"
    else:
        return None
    # None in 1 ml shows nothing about none in 100 ml, and some in 1 l nothing about 100 ml.
    tested = (said and said.portion) or split_portion(measurement.unit)[1]
    required = split_portion((basis.entry and basis.entry.unit) or basis.fields["limit_unit"] or measurement.unit)[1]
    if tested and required and tested != required:
        is_smaller = tested.amount < required.amount
        is_in_doubt = is_smaller and limit.upper < 1 if is_none else not is_smaller
        if is_in_doubt or tested.kind != required.kind:
            return Working(measurement, limit).refused("portion_differs")
    return Working(measurement, limit, verdict=verdict, kind="statement")
