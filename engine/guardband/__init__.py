"""Decision rules and statements of conformity for ISO/IEC 17025 laboratories.

The names here are the public API. The modules behind them may change in any release.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from guardband.version import __version__

if TYPE_CHECKING:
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

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """The engine is imported on first use, so that a command loads only what it needs."""
        if name not in __all__:
            raise AttributeError(f"module 'guardband' has no attribute {name!r}")
        return getattr(import_module("guardband.api"), name)

    def __dir__() -> list[str]:
        return __all__
