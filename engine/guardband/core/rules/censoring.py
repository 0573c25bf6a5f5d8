"""Results outside the measuring range, such as `<0.05`."""

from dataclasses import replace

from guardband.core.quantities.measurement import ABOVE, BELOW, Limit, Measurement


def at_range_end(measurement: Measurement) -> tuple[Measurement, tuple[str, ...]]:
    """A number past an end of the range becomes that end, censored, with only an uncertainty that is the end's own."""
    value, uncertainty, ends = measurement.value, measurement.uncertainty, measurement.range
    if ends is None or value is None:
        return measurement, ()
    for side, end, own, note in (
        (BELOW, ends.loq, ends.loq_uncertainty, "below_loq"),
        (ABOVE, ends.ulq, ends.ulq_uncertainty, "above_ulq"),
    ):
        if end is not None and not measurement.censored and (value < end if side == BELOW else value > end):
            own = own or (uncertainty if uncertainty and uncertainty.relative else None)
            return replace(measurement, value=end, censored=side, uncertainty=own), (note,)
        if measurement.censored == side and end in (value, None) and uncertainty is None:
            return replace(measurement, uncertainty=own), ()
    return measurement, ()


def range_covers(measurement: Measurement, limit: Limit) -> bool:
    """Every limit lies within the range, as far as the result's bound and the known ends tell."""
    ends, value = measurement.range, measurement.value
    floors = (value if measurement.censored == BELOW else None, ends.loq if ends else None)
    ceilings = (value if measurement.censored == ABOVE else None, ends.ulq if ends else None)
    return all(
        all(floor is None or end >= floor for floor in floors) and all(top is None or end <= top for top in ceilings)
        for end in (limit.lower, limit.upper)
        if end is not None
    )


def known_to_conform(measurement: Measurement, limit: Limit) -> bool:
    """Given that the range covers the limits, `<y` is either within them all or below a lower one; `>y` likewise."""
    return (limit.lower if measurement.censored == BELOW else limit.upper) is None
