"""Keeping a host program's decimal settings out of the engine, and the engine's flags out of the host's.

Operators, comparisons with floats, `str` and even `Decimal("x")` obey the current context, so each way in sets one.
"""

from collections.abc import Callable, Iterable, Iterator
from contextvars import copy_context
from decimal import localcontext, setcontext
from functools import wraps
from typing import ParamSpec, TypeVar

from guardband.core.quantities.exact import context_of

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")
# What Python starts with, so that the API and the command line give the same digits.
_USUAL = context_of(28)


def isolated(function: Callable[Arguments, Value]) -> Callable[Arguments, Value]:
    @wraps(function)
    def call(*arguments: Arguments.args, **named: Arguments.kwargs) -> Value:
        with localcontext(_USUAL):
            return function(*arguments, **named)

    return call


def each_isolated(items: Iterable[Value]) -> Iterator[Value]:
    """Between one item and the next, the host has its own settings back. No item is None."""
    run = copy_context().run
    run(setcontext, _USUAL.copy())
    remaining = run(iter, items)
    while (item := run(lambda: next(remaining, None))) is not None:
        yield item
