"""The probability that the true value lies on either side of a limit, for each distribution."""

import math
from typing import Any

_ROOT_2, _ROOT_3 = math.sqrt(2), math.sqrt(3)
_PER_DECIBEL = math.log(10) / 10


def tails(z: float, distribution: str, dof: float | None) -> tuple[float, float]:
    """P(below z) and P(above z), with z in standard uncertainties. The small one is never 1 minus the large one."""
    if distribution == "rectangular":
        far = max(0.0, 0.5 - abs(z) / (2 * _ROOT_3))
    elif dof is None:
        far = math.erfc(abs(z) / _ROOT_2) / 2
    else:
        far = float(_student()(dof, -abs(z)))
    return (1 - far, far) if z > 0 else (far, 1 - far)


def _student() -> Any:
    from scipy.special import stdtr

    return stdtr


def exposure_change(decibels: float) -> float:
    """E(x + decibels) / E(x) − 1, where E(level) = 10^(level / 10)."""
    return math.expm1(min(decibels * _PER_DECIBEL, 700))


def level_change(share: float) -> float:
    """The inverse of `exposure_change`."""
    return math.log1p(share) / _PER_DECIBEL
