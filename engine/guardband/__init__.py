"""Decision rules and statements of conformity for ISO/IEC 17025 laboratories.

The names here are the public API. The modules behind them may change in any release.
"""

from guardband.api import (
    Evaluation,
    check,
    decide,
    diff,
    evaluate,
    explain,
    init,
    list_workspace,
    new,
    seal,
    show,
    verify,
)
from guardband.judging.decisions import Decision
from guardband.problems import GuardbandError, Problem
from guardband.version import __version__

__all__ = [
    "Decision",
    "Evaluation",
    "GuardbandError",
    "Problem",
    "__version__",
    "check",
    "decide",
    "diff",
    "evaluate",
    "explain",
    "init",
    "list_workspace",
    "new",
    "seal",
    "show",
    "verify",
]
