"""Running users' Jinja2 templates safely, with limits on what they can reach and how long they run.

Beyond Jinja's own sandbox: a template sees only texts, numbers, lists and mappings, and none of their methods; it
may call nothing but its own macros and a few filters; and every value that it touches is charged to a budget.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextvars import ContextVar
from functools import cache, lru_cache
from types import CodeType, TracebackType
from typing import Any

import jinja2
from jinja2 import nodes
from jinja2.runtime import LoopContext, Macro
from jinja2.sandbox import SandboxedEnvironment
from jinja2.visitor import NodeTransformer

from guardband.base.messages import Message
from guardband.base.problems import GuardbandError, Place, did_you_mean, refusal

LARGEST_TEMPLATE = 64 * 1024
FILTERS = ("capitalize", "default", "first", "join", "last", "length", "lower", "replace", "trim", "upper")
_TESTS = ("defined", "none", "undefined")
_ALLOWED = (
    nodes.Template, nodes.Output, nodes.TemplateData, nodes.If, nodes.For, nodes.Assign, nodes.AssignBlock,
    nodes.Include, nodes.Macro, nodes.Call, nodes.Keyword, nodes.Name, nodes.Const, nodes.Tuple, nodes.List,
    nodes.Dict, nodes.Pair, nodes.CondExpr, nodes.Filter, nodes.Test, nodes.Getattr, nodes.Getitem, nodes.Concat,
    nodes.Compare, nodes.Operand, nodes.And, nodes.Or, nodes.Not, nodes.Neg,
)  # fmt: skip
_STEP = 20

_budget: ContextVar[list[int]] = ContextVar("budget")


class _Exhausted(Exception):
    """The template has used up its budget."""


def _spend(amount: int) -> None:
    left = _budget.get()
    left[0] -= amount
    if left[0] < 0:
        raise _Exhausted


def _weigh(value: Any) -> Any:
    """Charge for a value as if it were printed."""
    _spend(_STEP + (len(value) if isinstance(value, str) else 0))
    if isinstance(value, list | tuple | dict):
        for item in value.items() if isinstance(value, dict) else value:
            _weigh(item)
    return value


def _counted(items: Iterable[Any], cost: int) -> Iterator[Any]:
    for item in items:
        _spend(cost)
        yield item


def _replace(text: object, old: object, new: object) -> str:
    _spend((len(str(text)) + 1 if not str(old) else str(text).count(str(old))) * len(str(new)))
    return str(text).replace(str(old), str(new))


def _join(items: Iterable[object], separator: object = "") -> str:
    return str(separator).join(map(str, _counted(items, _STEP + len(str(separator)))))


def _capitalize(text: object) -> str:
    """Unlike Jinja's own, this leaves the rest alone: mg/L and pH keep their case."""
    return str(text)[:1].upper() + str(text)[1:]


class _Meter(NodeTransformer):
    """Rewrites a template so that it counts its own work against a budget.

    Charges each block for its size whenever it runs, and each value wherever it can grow or be printed.
    """

    def generic_visit(self, node: nodes.Node, *args: Any, **kwargs: Any) -> nodes.Node:
        size = _size(node) if isinstance(node, nodes.Template | nodes.For | nodes.Macro) else 0
        super().generic_visit(node)
        if isinstance(node, nodes.Output | nodes.Concat):
            node.nodes = [
                child if isinstance(child, nodes.TemplateData) else _through("_weigh", child) for child in node.nodes
            ]
        elif isinstance(node, nodes.List | nodes.Tuple) and getattr(node, "ctx", "load") == "load":
            node.items = [_through("_weigh", item) for item in node.items]
        elif isinstance(node, nodes.Pair):
            node.value = _through("_weigh", node.value)
        elif isinstance(node, nodes.Filter) and node.node and node.name not in ("length", "first", "last", "default"):
            node.node = _through("_weigh", node.node)
        elif isinstance(node, nodes.Operand):
            node.expr = _through("_weigh", node.expr)
        elif isinstance(node, nodes.For):
            node.iter = _through("_counted", node.iter, size)
        elif isinstance(node, nodes.Template | nodes.Macro):
            node.body.insert(0, nodes.ExprStmt(_through("_spend", nodes.Const(size)), lineno=node.lineno))
        return node


def _size(node: nodes.Node) -> int:
    return _STEP + sum(
        2 + (len(part.data) if isinstance(part, nodes.TemplateData) else 0) for part in node.find_all(nodes.Node)
    )


def _through(name: str, node: nodes.Node, *arguments: int) -> nodes.Expr:
    return nodes.Filter(
        node, name, [nodes.Const(argument) for argument in arguments], [], None, None, lineno=node.lineno or 1
    )


def _at_run_time(function: Callable[..., Any]) -> Callable[..., Any]:
    """A filter that takes the context is never folded into a constant while compiling, where no budget applies."""
    return jinja2.pass_context(lambda _context, *arguments: function(*arguments))


class _Environment(SandboxedEnvironment):
    """A Jinja2 sandbox in which templates can reach only plain data."""

    def getattr(self, obj: Any, attribute: str) -> Any:
        if isinstance(obj, LoopContext) and attribute in ("first", "last", "index"):
            return getattr(obj, attribute)
        return self.getitem(obj, attribute)

    def getitem(self, obj: Any, argument: Any) -> Any:
        try:
            if isinstance(obj, Mapping | list | tuple | jinja2.Undefined):
                return obj[argument]
        except (TypeError, LookupError):
            pass
        return self.undefined(name=str(argument)[:100])

    def is_safe_callable(self, obj: Any) -> bool:
        return isinstance(obj, Macro)


@cache
def _environment(html: bool) -> _Environment:
    environment = _Environment(undefined=jinja2.StrictUndefined, autoescape=html, optimized=False)
    environment.globals.clear()
    environment.tests = {name: environment.tests[name] for name in _TESTS}
    own: dict[str, Callable[..., Any]] = {
        "_weigh": _weigh,
        "_counted": _counted,
        "_spend": _spend,
        "replace": _replace,
        "join": _join,
    }
    filters: dict[str, Any] = {name: environment.filters[name] for name in FILTERS}
    environment.filters = filters | {"capitalize": _capitalize} | {name: _at_run_time(own[name]) for name in own}
    return environment


@lru_cache(maxsize=256)
def _nodes_of(text: str) -> tuple[nodes.Node, ...]:
    return tuple(_environment(False).parse(text).find_all(nodes.Node))


@lru_cache(maxsize=256)
def _code_of(text: str, name: str, html: bool) -> CodeType:
    environment = _environment(html)
    tree = _Meter().visit(environment.parse(text))
    return environment.compile(tree.set_environment(environment), name, f"<{name}>")


@lru_cache(maxsize=256)
def without_comments(text: str) -> str:
    return "".join(value for _, token, value in _environment(False).lex(text) if not token.startswith("comment"))


class Sandbox:
    """A set of templates that may include one another by name."""

    def __init__(self, *, html: bool = False) -> None:
        self.html = html
        self.environment = _environment(html).overlay(loader=_Loader(self))
        self.sources: dict[str, tuple[str, str]] = {}
        self.compiled: dict[str, jinja2.Template] = {}

    def place(self, name: str, line: int | None, word: str = "") -> Place:
        file, text = self.sources[name]
        source = "".join(text.split("\n")[(line or 1) - 1 : line or 1])
        return Place(file, line or 1, source.find(word) + 1 if word else 0, source)

    def parse(self, name: str, file: str, text: str) -> tuple[nodes.Node, ...]:
        """Add a template, refusing whatever it may not do. Its nodes are returned for the caller to read."""
        self.sources[name] = (file, text)
        if len(text) > LARGEST_TEMPLATE:
            raise refusal("files.too_large", Place(file), most=f"{LARGEST_TEMPLATE // 1024} KiB")
        try:
            found = _nodes_of(text)
        except jinja2.TemplateSyntaxError as error:
            raise self._syntax_error(name, error) from None
        except (RecursionError, ValueError):
            raise refusal("wording.too_costly", Place(file)) from None
        for node in found:
            self._admit(name, node)
        return found

    def _admit(self, name: str, node: nodes.Node) -> None:
        if isinstance(node, nodes.Filter | nodes.Test):
            known = FILTERS if isinstance(node, nodes.Filter) else _TESTS
            if node.name not in known:
                place, hint = self.place(name, node.lineno, node.name), did_you_mean(node.name, known)
                raise refusal("wording.unknown_filter", place, hint, name=node.name)
        if (
            not isinstance(node, _ALLOWED)
            or getattr(node, "recursive", False)
            or getattr(node, "dyn_args", None)
            or getattr(node, "dyn_kwargs", None)
            or (isinstance(node, nodes.Name) and node.name == "self")
            or (isinstance(node, nodes.Getattr) and node.attr.startswith("_"))
            or (isinstance(node, nodes.Call) and not isinstance(node.node, nodes.Name))
            or (isinstance(node, nodes.Include) and not isinstance(node.template, nodes.Const))
        ):
            raise refusal("wording.not_allowed", self.place(name, node.lineno))

    def _syntax_error(self, name: str, error: jinja2.TemplateSyntaxError) -> GuardbandError:
        unclosed = "end of template" in (error.message or "")
        return refusal(
            "wording.unclosed" if unclosed else "wording.broken", self.place(name, error.lineno), detail=error.message
        )

    def template(self, name: str) -> jinja2.Template:
        if name not in self.compiled:
            try:
                code = _code_of(self.sources[name][1], name, self.html)
            except jinja2.TemplateSyntaxError as error:
                raise self._syntax_error(name, error) from None
            except (RecursionError, SyntaxError, MemoryError):
                raise refusal("wording.too_costly", Place(self.sources[name][0])) from None
            self.compiled[name] = jinja2.Template.from_code(self.environment, code, {})
        return self.compiled[name]

    def render(self, name: str, context: Mapping[str, Any], budget: int) -> str:
        """`budget` is roughly the number of characters that the template may handle."""
        template = self.template(name)
        token = _budget.set([budget])
        try:
            return template.render(context)
        except jinja2.UndefinedError as error:
            word = "".join(str(error).split("'")[1:2])
            place = self._where(name, error.__traceback__, word)
            raise refusal("wording.undefined", place, did_you_mean(word, context), name=word) from None
        except (_Exhausted, RecursionError):
            raise refusal("wording.too_costly", Place(self.sources[name][0])) from None
        except (jinja2.TemplateError, TypeError, ValueError, LookupError) as error:
            raise refusal(
                "wording.broken", self._where(name, error.__traceback__), Message("wording.see_reference"), detail=error
            ) from None
        finally:
            _budget.reset(token)

    def _where(self, name: str, traceback: TracebackType | None, word: str = "") -> Place:
        line = None
        while traceback:
            if (inner := traceback.tb_frame.f_code.co_filename[1:-1]) in self.sources:
                name, line = inner, traceback.tb_lineno
            traceback = traceback.tb_next
        return self.place(name, line, word)


class _Loader(jinja2.BaseLoader):
    """Gives Jinja2 the sandbox's own templates, and never a file."""

    def __init__(self, sandbox: Sandbox) -> None:
        self.sandbox = sandbox

    def load(self, environment: jinja2.Environment, name: str, globals: Any = None) -> jinja2.Template:
        if name not in self.sandbox.sources:
            raise jinja2.TemplateNotFound(name)
        return self.sandbox.template(name)
