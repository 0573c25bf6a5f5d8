"""Keeping a host program's decimal settings from changing the engine's arithmetic, and the reverse.

Operators, comparisons with floats, `str` and even `Decimal("x")` obey the current context, so each way in sets one.
"""

from collections.abc import Callable, Iterable, Iterator
from contextvars import copy_context
from decimal import ROUND_HALF_EVEN, Context, DivisionByZero, InvalidOperation, Overflow, localcontext, setcontext
from functools import wraps
from typing import ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")
# What Python starts with, so that the API and the command line give the same digits.
USUAL_CONTEXT = Context(28, ROUND_HALF_EVEN, -999_999, 999_999, 1, 0, [], [InvalidOperation, DivisionByZero, Overflow])


def isolated(function: Callable[Arguments, Value]) -> Callable[Arguments, Value]:
    @wraps(function)
    def call(*arguments: Arguments.args, **named: Arguments.kwargs) -> Value:
        with localcontext(USUAL_CONTEXT):
            return function(*arguments, **named)

    return call


def each_isolated(items: Iterable[Value]) -> Iterator[Value]:
    """Between one item and the next, the host has its own settings back. No item is None."""
    run = copy_context().run
    run(setcontext, USUAL_CONTEXT.copy())
    remaining = run(iter, items)
    while (item := run(lambda: next(remaining, None))) is not None:
        yield item
