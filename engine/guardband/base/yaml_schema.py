"""Validating a document against its JSON Schema, and saying in plain words what does not fit."""

import hashlib
import json
import re
from collections.abc import Iterator
from datetime import date
from functools import cache
from typing import TYPE_CHECKING, Any

from guardband.base.messages import Message
from guardband.base.problems import Problem, did_you_mean, nearest, refusal
from guardband.base.storage import SHIPPED
from guardband.base.yaml_document import Document

if TYPE_CHECKING:
    from jsonschema import ValidationError

FORMAT = "1"
KNOWN_VALID = SHIPPED / "schemas" / "known-valid.txt"


@cache
def schema_of(kind: str) -> dict[str, Any]:
    schema: dict[str, Any] = json.loads((SHIPPED / "schemas" / f"{kind}.schema.json").read_text(encoding="utf-8"))
    return schema


def fingerprint(document: Document, kind: str) -> str:
    return f"{kind} {hashlib.sha256(document.text.encode(errors='replace')).hexdigest()}"


@cache
def _known_valid() -> set[str]:
    """The texts that need no validating: those that have passed it in this process, and the shipped files.

    A test validates the latter, so that using one does not need jsonschema to be imported.
    """
    return set(KNOWN_VALID.read_text(encoding="utf-8").splitlines())


def validate(document: Document, kind: str) -> None:
    """Add to the document's problems. A file of a later format, or with no fields at all, is refused outright."""
    if not isinstance(document.data, dict):
        raise refusal("yaml.expected_fields", document.place(), name=document.name)
    version = document.data.get("format")
    if isinstance(version, str) and re.fullmatch("[0-9]{1,9}", version) and int(version) > int(FORMAT):
        raise refusal("yaml.later_format", document.place("format"), version=version)
    if fingerprint(document, kind) in _known_valid():
        return
    from jsonschema import Draft202012Validator

    seen = set()
    for error in Draft202012Validator(schema_of(kind)).iter_errors(document.data):
        for problem in _explain(error, document):
            if (identity := (problem.place, problem.sentence("en"))) not in seen:
                seen.add(identity)
                document.problems.append(problem)
    if not document.problems:
        _known_valid().add(fingerprint(document, kind))


def valid_data(document: Document, kind: str) -> Any:
    """The data, or every problem with it raised at once."""
    validate(document, kind)
    document.raise_problems()
    return document.data


def _explain(error: "ValidationError", document: Document) -> Iterator[Problem]:
    steps = tuple(error.absolute_path)
    name = next((step for step in reversed(steps) if isinstance(step, str)), "")
    schema: Any = error.schema
    value: Any = error.instance
    expected: Any = error.validator_value
    place = document.place(*steps)
    known = list(schema.get("properties", ()))
    if error.validator == "additionalProperties":
        for key in (key for key in value if key not in known):
            hint = Message("yaml.missing_colon") if ":" in key else did_you_mean(key, known)
            yield Problem(Message("yaml.unknown_key", key=key), document.place(*steps, key, key=True), hint)
    elif error.validator == "required":
        misspelt = {nearest(key, known) for key in value if key not in known}
        for key in (key for key in expected if key not in value and key not in misspelt):
            yield Problem(Message("yaml.missing_key", key=key), document.place(*steps, key=True))
    elif "propertyNames" in error.absolute_schema_path:
        hint = did_you_mean(value, expected) if error.validator == "enum" else Message("yaml.expects_name")
        yield Problem(Message("yaml.unknown_key", key=value), document.place(*steps, value, key=True), hint)
    elif value is None or error.validator in ("minItems", "minProperties", "minLength"):
        yield Problem(Message("yaml.no_value", name=name), document.place(*steps, key=True))
    elif error.validator == "enum":
        choices = dict.fromkeys(str(choice) for choice in expected)
        yield Problem(
            Message("yaml.bad_value", name=name, value=_brief(value)), place, did_you_mean(str(value), choices)
        )
    elif error.validator in ("maxItems", "maxProperties", "maxLength"):
        yield Problem(Message("yaml.too_long", name=name, most=expected), place)
    elif error.validator == "uniqueItems":
        yield Problem(Message("yaml.repeated_item", name=name), place)
    elif (
        isinstance(value, str)
        and schema.get("x-expects") in ("number", "share")
        and (comma := re.search("[0-9]+,[0-9]+", value))
    ):
        yield Problem(Message("yaml.decimal_comma", right=comma[0].replace(",", "."), wrong=comma[0]), place)
    else:
        types = [expected] if isinstance(expected, str) else expected
        expects = schema.get("x-expects") or (types[0] if error.validator == "type" else "string")
        yield Problem(
            Message("yaml.bad_value", name=name, value=_brief(value)), place, Message(f"yaml.expects_{expects}")
        )


def _brief(value: object) -> str:
    return "…" if isinstance(value, dict | list) else str(value).lower() if isinstance(value, bool) else str(value)[:60]


def date_at(document: Document, mapping: dict[str, Any], *steps: str | int) -> date | None:
    """The date under the last of `steps` in `mapping`, which the schema has seen to be written as one."""
    text = mapping.get(str(steps[-1]))
    try:
        return None if text is None else date.fromisoformat(text)
    except ValueError:
        document.complain(steps, "yaml.bad_value", Message("yaml.expects_date"), name=steps[-1], value=text)
        return None


def period_at(document: Document) -> tuple[date | None, date | None]:
    """A document's `valid_from` and `valid_until`."""
    first, last = (date_at(document, document.data, key) for key in ("valid_from", "valid_until"))
    if first and last and first > last:
        document.complain(("valid_until",), "yaml.dates_reversed")
    return first, last
