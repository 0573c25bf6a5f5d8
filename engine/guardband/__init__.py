"""Decision rules and statements of conformity for ISO/IEC 17025 laboratories.

The names here are the public API. The modules behind them may change in any release.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from guardband.base.version import __version__

if TYPE_CHECKING:
    from guardband.api.decide_functions import decide, explain
    from guardband.api.file_functions import Evaluation, evaluate, inspect
    from guardband.api.register_functions import issue, register, reprint, validate, verify, withdraw
    from guardband.api.workspace_functions import check, diff, init, list_workspace, new, seal, show
    from guardband.base.problems import GuardbandError, Problem
    from guardband.judging.decision import Decision

_MODULES = {
    "api.decide_functions": ("decide", "explain"),
    "api.file_functions": ("Evaluation", "evaluate", "inspect"),
    "api.register_functions": ("issue", "withdraw", "register", "reprint", "verify", "validate"),
    "api.workspace_functions": ("check", "diff", "init", "list_workspace", "new", "seal", "show"),
    "judging.decision": ("Decision",),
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
