"""The integrals behind global risks, calculated numerically (JCGM 106:2012, 9.5.2).

With F the population's distribution function, an error e has the items between A₁ − e and A₂ − e accepted. Their share,
and that of the conforming ones among them, are differences of F, which are averaged over the normal error. F is
bounded where a gamma density is not, and the panels end wherever the integrand bends.
"""

import math
from functools import lru_cache
from typing import Any

import numpy as np
from scipy import optimize, special

from guardband.core.formulas.gauge import Sorting

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(10)
_FARTHEST = 9.0
_DEVIATES = np.linspace(-_FARTHEST, _FARTHEST, 13)
_QUANTILES = np.array([-8, -6, -4.5, -3, -2, -1, 0, 1, 2, 3, 4.5, 6, 8])
_TOLERANCE = 1e-11


def coverage_factor(share: float) -> float:
    """How many deviations to either side hold this share of a normal population."""
    return float(-special.ndtri((1 - share) / 2))


def _below(sorting: Sorting, offsets: Any) -> Any:
    """F, at offsets from the mean."""
    if sorting.shape == "normal":
        return special.ndtr(offsets / sorting.sd)
    shape = (sorting.mean / sorting.sd) ** 2
    return special.gammainc(shape, np.maximum(0, shape * (1 + offsets / sorting.mean)))


@lru_cache(maxsize=256)
def _bends(sorting: Sorting) -> Any:
    """The limits, and quantiles across the population."""
    if sorting.shape == "normal":
        quantiles = _QUANTILES * sorting.sd
    else:
        shape = (sorting.mean / sorting.sd) ** 2
        quantiles = (special.gammaincinv(shape, special.ndtr(_QUANTILES)) / shape - 1) * sorting.mean
    return np.append(quantiles, [end for end in (sorting.lower, sorting.upper) if math.isfinite(end)])


def _errors(sorting: Sorting, acceptance: tuple[float, float]) -> tuple[Any, Any]:
    """Errors of measurement, and the probability that each stands for."""
    if not sorting.u:
        return np.zeros(1), np.ones(1)
    bends = [(end - _bends(sorting)) / sorting.u for end in acceptance if math.isfinite(end)]
    ends = np.unique(np.clip(np.concatenate([_DEVIATES, *bends]), -_FARTHEST, _FARTHEST))
    halves = np.diff(ends)[:, None] / 2
    deviates = ends[:-1, None] + halves * (1 + _NODES)
    return deviates * sorting.u, halves * _WEIGHTS * np.exp(-(deviates**2) / 2) / math.sqrt(2 * math.pi)


@lru_cache(maxsize=1024)
def conforming(sorting: Sorting) -> float:
    return float(_below(sorting, sorting.upper) - _below(sorting, sorting.lower))


@lru_cache(maxsize=4096)
def risks(sorting: Sorting, lower_band: float, upper_band: float) -> tuple[float, float]:
    """False acceptance and false rejection, with the acceptance limits this far inside the limits."""
    first, last = sorting.lower + lower_band, sorting.upper - upper_band
    if first >= last:
        return 0.0, conforming(sorting)
    errors, weights = _errors(sorting, (first, last))
    start, end = _below(sorting, first - errors), _below(sorting, last - errors)
    lower, upper = _below(sorting, sorting.lower), _below(sorting, sorting.upper)
    rightly = np.maximum(0, np.minimum(end, upper) - np.maximum(start, lower))
    return float(np.sum(weights * (end - start - rightly))), float(np.sum(weights * (upper - lower - rightly)))


@lru_cache(maxsize=1024)
def guard_band(sorting: Sorting, target: float) -> float:
    """The root is moved up by the solver's tolerance, so that the target is never passed."""
    if risks(sorting, 0.0, 0.0)[0] <= target:
        return 0.0
    widest = min(_FARTHEST * sorting.u, (sorting.upper - sorting.lower) / 2)
    step = widest * _TOLERANCE
    return float(optimize.brentq(lambda band: risks(sorting, band, band)[0] - target, 0, widest, xtol=step)) + 2 * step
