"""Changing the data in a YAML file while keeping its comments, order and typed digits."""

import io
import re
from difflib import SequenceMatcher
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.comments import CommentedMap, CommentedSeq
from ruamel.yaml.error import YAMLError
from ruamel.yaml.resolver import VersionedResolver
from ruamel.yaml.scalarstring import DoubleQuotedScalarString

from guardband.base.problems import Place, refusal
from guardband.base.yaml_document import parse_document
from guardband.base.yaml_schema import schema_of

_SHORT = 70


class _TextResolver(VersionedResolver):
    """Takes numbers and dates for text, as our own reader does, so that `+5` is written back as it was typed."""

    def resolve(self, kind: Any, value: Any, implicit: Any) -> Any:
        tag = super().resolve(kind, value, implicit)
        return self.DEFAULT_SCALAR_TAG if str(tag).endswith((":int", ":float", ":timestamp", ":value")) else tag


def _yaml() -> YAML:
    yaml = YAML()
    yaml.Resolver = _TextResolver
    yaml.preserve_quotes, yaml.width = True, 10_000
    yaml.indent(mapping=2, sequence=4, offset=2)
    return yaml


def with_data(text: str, data: dict[str, Any], kind: str) -> str:
    """`data` is in the form that `Document` gives. The result is read back, and refused unless it means just that."""
    old = parse_document(text, kind).data
    if old == data:
        return text
    stream = io.StringIO()
    try:
        _yaml().dump(_merge(_yaml().load(text), old, data, list(schema_of(kind)["properties"])), stream)
    except (YAMLError, ValueError, KeyError, IndexError):
        raise refusal("workspace.cannot_edit", Place(kind)) from None
    changed = stream.getvalue()
    # A comment goes with the item above it; where that item was removed, the comment is kept at the end.
    lost = [comment for comment in _comments(text) if comment not in changed]
    changed += "".join(f"{comment}\n" for comment in lost)
    if parse_document(changed, kind).data != data:
        raise refusal("workspace.cannot_edit", Place(kind))
    return changed


def _comments(text: str) -> list[str]:
    scalars = str(parse_document(text, "").data)
    return [
        comment
        for comment in re.findall(r"(?:^|\s)(#.*\S)", text, re.MULTILINE)
        if comment[:12].rstrip("\"'}]") not in scalars
    ]


def _merge(node: Any, old: Any, new: Any, order: list[str]) -> Any:
    if old == new:
        return node
    if isinstance(old, dict) and isinstance(new, dict):
        for key in old.keys() - new.keys():
            del node[key]
        for key, value in new.items():
            if key in old:
                node[key] = _merge(node[key], old[key], value, [])
            else:
                earlier = order[: order.index(key)] if key in order else list(node)
                node.insert(
                    max((at + 1 for at, name in enumerate(node) if name in earlier), default=0), key, _fresh(value)
                )
        return node
    if isinstance(old, list) and isinstance(new, list):
        steps = SequenceMatcher(None, [repr(item) for item in old], [repr(item) for item in new], autojunk=False)
        for _, start, end, new_start, new_end in reversed(steps.get_opcodes()):
            paired = min(end - start, new_end - new_start)
            for at in reversed(range(start + paired, end)):
                del node[at]
            for item in reversed(new[new_start + paired : new_end]):
                node.insert(start + paired, _fresh(item))
            for at in range(paired):
                node[start + at] = _merge(node[start + at], old[start + at], new[new_start + at], [])
        return node
    return (
        DoubleQuotedScalarString(new)
        if isinstance(node, DoubleQuotedScalarString) and isinstance(new, str)
        else _fresh(new)
    )


def _fresh(value: Any) -> Any:
    if isinstance(value, dict | list):
        items = value.values() if isinstance(value, dict) else value
        node: Any = (
            CommentedMap((key, _fresh(item)) for key, item in value.items())
            if isinstance(value, dict)
            else CommentedSeq(map(_fresh, value))
        )
        if len(str(value)) < _SHORT and not any(isinstance(item, dict | list) for item in items):
            node.fa.set_flow_style()
        return node
    # Other programs would take these for a date, or for another number.
    is_misread = isinstance(value, str) and re.fullmatch(r"[0-9]{4}-[0-9-]+|\+[0-9.]+|0[0-9]+|[0-9.-]{12,}", value)
    return DoubleQuotedScalarString(value) if is_misread else value
