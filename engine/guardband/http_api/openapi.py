"""The OpenAPI 3.1 document, built from the table of routes and the files in `schemas/`."""

import json
import re
from typing import Any

from guardband.base.version import __version__
from guardband.base.yaml_schema import schema_of
from guardband.http_api.bodies import FORM, JSON, LARGEST_BODY
from guardband.http_api.routes import IDEMPOTENCY_KEY, ROUTES, Route

PREFIX, PDF, PROBLEM = "/v1", "application/pdf", "application/problem+json"
_SCHEMAS = ("decision", "conclusion", "evaluation", "report", "reports", "list", "diff", "problem")
_ERRORS = {
    400: "The request does not fit its schema.",
    401: "The key is missing, unknown or revoked.",
    403: "The key may not issue.",
    404: "There is no such report.",
    413: f"The body is larger than {LARGEST_BODY} bytes.",
    415: "The body is of another type.",
    422: "The request is well formed, but cannot be done. The problems say why.",
    503: "The register cannot be written now. Send the same request again.",
}
_ENTRY = {"name": "entry", "in": "path", "required": True, "schema": {"type": "integer", "minimum": 1}}
_REPEATED = {
    "name": "Idempotency-Key",
    "in": "header",
    "required": True,
    "description": "Your name for this request. Sent again with the same body, it gives the same report.",
    "schema": {"type": "string", "pattern": f"^{IDEMPOTENCY_KEY}$"},
}


def openapi() -> dict[str, Any]:
    paths: dict[str, dict[str, Any]] = {}
    for route in ROUTES:
        paths.setdefault(PREFIX + route.path, {})[route.method.lower()] = _operation(route)
    schemas = re.sub(r'"\$ref": "(\w+)\.schema\.json"', r'"$ref": "#/components/schemas/\1"', _files())
    return {
        "openapi": "3.1.0",
        "info": {"title": "guardband", "version": __version__},
        "paths": paths,
        "components": {
            "schemas": json.loads(schemas),
            "securitySchemes": {"key": {"type": "http", "scheme": "bearer"}},
        },
        "security": [{"key": []}],
    }


def _files() -> str:
    return json.dumps(
        {name: {key: part for key, part in schema_of(name).items() if key != "$schema"} for name in _SCHEMAS}
    )


def _content(media_type: str, name: str) -> dict[str, Any]:
    return {media_type: {"schema": {"$ref": f"#/components/schemas/{name}"}}}


def _operation(route: Route) -> dict[str, Any]:
    is_post, is_of_one = route.method == "POST", "{entry}" in route.path
    applies = {403: route.issues, 404: is_of_one, 413: is_post, 415: is_post, 503: route.issues}
    errors = {status: text for status, text in _ERRORS.items() if applies.get(status, True)}
    answer = {PDF: {}} if route.gives == "pdf" else _content(JSON, route.gives)
    operation: dict[str, Any] = {
        "operationId": "_".join([route.method.lower(), *re.findall(r"\w+", route.path)]),
        "summary": route.summary,
        "parameters": [_ENTRY] * is_of_one + [_REPEATED] * route.issues,
        "responses": {
            "201" if route.issues else "200": {"description": "Done.", "content": answer},
            **{str(at): {"description": text, "content": _content(PROBLEM, "problem")} for at, text in errors.items()},
        },
    }
    if is_post:
        bodies = {JSON: route.arguments, FORM: route.upload}
        content = {media_type: {"schema": each.schema} for media_type, each in bodies.items() if each}
        return operation | {"requestBody": {"required": True, "content": content}}
    for name, schema in route.arguments.fields.items():
        operation["parameters"].append({"name": name, "in": "query", "schema": schema})
    return operation
