"""Decision rules and statements of conformity for ISO/IEC 17025 laboratories.

The names here are the public API. The modules behind them may change in any release.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from guardband.base.version import __version__

if TYPE_CHECKING:
    from guardband.api.auditing import verify
    from guardband.api.authoring import check, init, list_workspace, new, seal
    from guardband.api.deciding import Evaluation, decide, evaluate, explain
    from guardband.api.describing import diff, show
    from guardband.api.inspecting import inspect
    from guardband.api.issuing import issue, register, reprint, withdraw
    from guardband.api.validating import validate
    from guardband.base.problems import GuardbandError, Problem
    from guardband.judging.decisions import Decision

_MODULES = {
    "api.auditing": ("verify",),
    "api.authoring": ("check", "init", "list_workspace", "new", "seal"),
    "api.deciding": ("Evaluation", "decide", "evaluate", "explain"),
    "api.describing": ("diff", "show"),
    "api.inspecting": ("inspect",),
    "api.issuing": ("issue", "withdraw", "register", "reprint"),
    "api.validating": ("validate",),
    "judging.decisions": ("Decision",),
    "base.problems": ("GuardbandError", "Problem"),
}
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
    "inspect",
    "issue",
    "list_workspace",
    "new",
    "register",
    "reprint",
    "seal",
    "show",
    "validate",
    "verify",
    "withdraw",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """The engine is imported on first use, so that a command loads only what it needs."""
        module = next((module for module, names in _MODULES.items() if name in names), None)
        if module is None:
            raise AttributeError(f"module 'guardband' has no attribute {name!r}")
        from guardband.base.decimal_context import isolated

        found = getattr(isolated(import_module)(f"guardband.{module}"), name)
        if not isinstance(found, type):
            found = isolated(found)
            found.__module__ = __name__  # Where pickle looks for it.
        return globals().setdefault(name, found)

    def __dir__() -> list[str]:
        return __all__
