"""Reading a request's arguments: as JSON, as a form with a file, or from the address. Each is held to its schema."""

import json
from collections.abc import Iterator, Mapping
from decimal import Decimal
from io import BytesIO
from itertools import islice
from typing import Any, NoReturn

from flask import request
from jsonschema import Draft202012Validator, ValidationError
from werkzeug.datastructures import MultiDict

from guardband.base.messages import Message
from guardband.base.problems import GuardbandError, Place, Problem, did_you_mean
from guardband.base.yaml_schema import schema_of
from guardband.workspace.lookup import names_a_file

JSON, FORM = "application/json", "multipart/form-data"
LARGEST_BODY = 10 << 20
_IDS = ("policy", "contract", "limits", "methods", "layout", "old", "new")
_MOST_TOLD = 20


class Refused(GuardbandError):
    """A request that gets another status than the usual 422."""

    def __init__(self, status: int, *problems: Problem) -> None:
        super().__init__(*problems)
        self.status = status


def refused(status: int, key: str, /, **arguments: object) -> Refused:
    return Refused(status, Problem(Message(key, **arguments)))


class Arguments:
    """Some of the arguments in `schemas/arguments.schema.json`, as one route takes them.

    Those that come `as_texts`, in a form or an address, cannot be null.
    """

    def __init__(self, names: str = "", required: str = "", *, as_texts: bool = False) -> None:
        known = schema_of("arguments")["properties"]
        known = {name: _without_null(schema) for name, schema in known.items()} if as_texts else known
        self.fields, self.required = {name: known[name] for name in f"{required} {names}".split()}, required.split()
        self.schema = {
            "type": "object",
            "properties": self.fields,
            "required": self.required,
            "additionalProperties": False,
        }
        self._validator = Draft202012Validator(self.schema)

    def checked(self, given: Any) -> dict[str, Any]:
        """Null counts as not given."""
        errors = islice(self._validator.iter_errors(given), _MOST_TOLD)
        if problems := {problem.text("en"): problem for error in errors for problem in _explained(error)}:
            raise Refused(400, *problems.values())
        if paths := [name for name in _IDS if names_a_file(given.get(name) or "")]:
            raise Refused(
                422, *(Problem(Message("service.id_not_path", name=name), Place(f"/{name}")) for name in paths)
            )
        return {name: value for name, value in given.items() if value is not None}

    def from_texts(self, texts: "MultiDict[str, str]") -> dict[str, Any]:
        """Of a form or an address: a list is a name that repeats, and whatever is no text is JSON."""
        given: dict[str, Any] = {}
        for name, values in texts.lists():
            kinds = self.fields.get(name, {}).get("type", "string")
            if "array" in kinds:
                given[name] = values
            elif values[1:]:
                raise refused(400, "service.given_twice", name=name)
            else:
                given[name] = values[0] if "string" in kinds else _parsed(values[0])
        return given


def _without_null(schema: dict[str, Any]) -> dict[str, Any]:
    lists = {key: value for key, value in schema.items() if isinstance(value, list)}
    return schema | {key: [each for each in value if each not in ("null", None)] for key, value in lists.items()}


def in_body(as_json: Arguments, as_form: Arguments | None) -> dict[str, Any]:
    """An uploaded file becomes the argument `results`."""
    if request.mimetype == JSON:
        return as_json.checked(_parsed(request.get_data()))
    if request.mimetype != FORM or as_form is None:
        raise refused(415, "service.media_type", types=[JSON, FORM] if as_form else [JSON])
    given = as_form.from_texts(request.form)
    for name, (file, *others) in request.files.lists():
        if others or name in given:
            raise refused(400, "service.given_twice", name=name)
        given[name] = file.filename or "-"
    if ("file" in given and "file" not in request.files) or request.files.keys() - {"file"}:
        raise refused(400, "service.file_part")
    given = as_form.checked(given)
    del given["file"]
    return given | {"results": BytesIO(request.files["file"].read())}


def _parsed(text: str | bytes) -> Any:
    """A number keeps its digits."""
    try:
        return json.loads(text, parse_float=Decimal, parse_constant=_no_number, object_pairs_hook=_each_once)
    except (ValueError, ArithmeticError, RecursionError) as error:
        raise refused(400, "service.not_json", cause=str(error)[:100]) from None


def _no_number(text: str) -> NoReturn:
    raise ValueError(text)


def _each_once(pairs: list[tuple[str, Any]]) -> Mapping[str, Any]:
    found: dict[str, Any] = {}
    for name, value in pairs:
        if name in found:
            raise refused(400, "service.given_twice", name=name)
        found[name] = value
    return found


def _explained(error: ValidationError) -> Iterator[Problem]:
    """The place is a JSON Pointer."""
    schema: Any = error.schema
    value: Any = error.instance
    place = Place("/" + "/".join(str(step).replace("~", "~0").replace("/", "~1") for step in error.absolute_path))
    if error.validator == "additionalProperties":
        for key in islice((key for key in value if key not in schema["properties"]), _MOST_TOLD):
            yield Problem(Message("yaml.unknown_key", key=key[:60]), place, did_you_mean(key, schema["properties"]))
    elif error.validator == "required":
        yield from (
            Problem(Message("yaml.missing_key", key=key), place) for key in schema["required"] if key not in value
        )
    else:
        rule = json.dumps({str(error.validator): error.validator_value})
        yield Problem(Message("service.value_not_allowed", where=place.file, rule=rule), place)
