"""The decision engine: a policy, a measurement and a limit give a verdict and its statement.

It knows no table, workspace or document, and imports only `base`. The names here are public; the modules are not.
"""

from decimal import localcontext

from guardband.base.decimal_context import USUAL_CONTEXT
from guardband.base.problems import GuardbandError

# The modules calculate constants as they are imported, which a host program's decimal settings must not change.
with localcontext(USUAL_CONTEXT):
    from guardband.core.engine import Judgement, LoadedPolicy, load_policy

__all__ = ["GuardbandError", "Judgement", "LoadedPolicy", "load_policy"]
