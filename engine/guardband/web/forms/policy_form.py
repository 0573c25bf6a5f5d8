"""A policy's data as the fields of a form, and back. Only what the user changed is written, so the rest stays as is."""

import copy
import re
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from guardband.core.quantities.measurement import LIMIT_KINDS
from guardband.core.quantities.number_text import write_value
from guardband.web.forms.formula_field import as_typed, as_written

Data = dict[str, Any]
Reader = Callable[[str], str | bool]
# The reasons that the form gives a precondition by itself.
_TOO_UNCERTAIN, _NOT_MET = "uncertainty_too_large", "condition_not_met"
_NEW_ITEMS: dict[str, Data] = {
    "require": {"that": "U < abs(limit) / 3", "otherwise": _TOO_UNCERTAIN},
    "interpretations": {"pl": "…", "en": "…"},
    "risk": {"at_most": "50%"},
}


def _texts(value: Any) -> dict[str, str]:
    given = value if isinstance(value, dict) else dict.fromkeys(("pl", "en"), value)
    return {lang: " ".join(str(given.get(lang) or "").split()) for lang in ("pl", "en")}


def _word(value: Any) -> str:
    return "" if value is None else write_value(value)


def _unlabelled(value: Any) -> Any:
    return value["formula"] if isinstance(value, dict) else value


def _risks(zone: Data) -> list[Data]:
    given = zone.get("declared_risk", [])
    return [
        item if isinstance(item, dict) else {"at_most": item}
        for item in (given if isinstance(given, list) else [given])
    ]


def _own_names(data: Data) -> set[str]:
    return {*data.get("let", ()), *data.get("parameters", ())}


def _edge(until: Any, shown: Callable[[Any], str]) -> dict[str, str]:
    if not isinstance(until, dict):
        return {"kind": until or "limit", "at": "", "tie": "included"}
    kind = next((key for key in until if key != "edge"), "inside")
    return {"kind": kind, "at": shown(until.get(kind)), "tie": until.get("edge", "included")}


def form_of(data: Data, lang: str) -> Data:
    """Nested as the form is; a field's name is its path, joined with dots."""

    def shown(formula: Any) -> str:
        return as_typed(_word(formula), _own_names(data), lang)

    return {
        **{key: _texts(data.get(key)) for key in ("title", "description")},
        **{key: _word(data.get(key)) for key in ("valid_from", "valid_until")},
        "limits": {kind: "true" if kind in data["limits"] else "" for kind in LIMIT_KINDS},
        "let": {name: shown(_unlabelled(value)) for name, value in data.get("let", {}).items()},
        "parameters": {
            name: (_word if each["type"] == "text" else shown)(each.get("default"))
            for name, each in data.get("parameters", {}).items()
        },
        "zones": [
            {
                "outcome": zone["outcome"],
                "verdict": zone["verdict"],
                "term": _texts(zone.get("term")),
                "edge": _edge(zone.get("until"), shown),
                "risks": [
                    {
                        "bound": "below" if "below" in risk else "at_most",
                        "value": shown(risk.get("below", risk.get("at_most"))),
                        "when": shown(risk.get("when")),
                    }
                    for risk in _risks(zone)
                ],
            }
            for zone in data["zones"]
        ],
        "require": [
            {"that": shown(item["that"]), "otherwise": item["otherwise"], "text": _texts(item.get("text"))}
            for item in data.get("require", ())
        ],
        "interpretations": [_texts(text) for text in data.get("interpretations", ())],
        "examples": [{"verdict": example["expect"].get("verdict", "")} for example in data.get("examples", ())],
    }


def _posted(shown: Any, fields: Mapping[str, str], path: str = "") -> Any:
    if isinstance(shown, dict):
        return {key: _posted(value, fields, f"{path}{key}.") for key, value in shown.items()}
    if isinstance(shown, list):
        return [_posted(value, fields, f"{path}{at}.") for at, value in enumerate(shown)]
    return " ".join(fields.get(path[:-1], "" if path.startswith("limits.") else shown).split())


def _put(target: Data, key: str, before: Any, after: Any, convert: Callable[[Any], Any] = lambda value: value) -> None:
    if before != after:
        target[key] = convert(after)
        if target[key] in ("", {}, []) and key not in ("title", "limits", "outcome", "that", "otherwise"):
            del target[key]


def _given(texts: dict[str, str]) -> dict[str, str]:
    return {lang: text for lang, text in texts.items() if text}


def _until(formula_of: Reader, edge: dict[str, str]) -> Any:
    return (
        edge["kind"]
        if edge["kind"] in ("limit", "before_limit")
        else {edge["kind"]: formula_of(edge["at"]), "edge": edge["tie"]}
    )


def _declared(formula_of: Reader, risks: list[dict[str, str]]) -> Any:
    items = [
        {**({"when": formula_of(risk["when"])} if risk["when"] else {}), risk["bound"]: formula_of(risk["value"])}
        for risk in risks
    ]
    return items[0]["at_most"] if len(items) == 1 and list(items[0]) == ["at_most"] else items


def with_fields(data: Data, fields: Mapping[str, str], lang: str) -> Data:
    old, data = form_of(data, lang), copy.deepcopy(data)
    new, formula_of = _posted(old, fields), partial(as_written, own_names=_own_names(data))
    for key in ("title", "description"):
        _put(data, key, old[key], new[key], _given)
    for key in ("valid_from", "valid_until"):
        _put(data, key, old[key], new[key])
    _put(data, "limits", old["limits"], new["limits"], lambda ticked: [kind for kind in ticked if ticked[kind]])
    for name, formula in new["let"].items():
        if formula != old["let"][name]:
            owner, key = (data["let"][name], "formula") if isinstance(data["let"][name], dict) else (data["let"], name)
            owner[key] = formula_of(formula)
    for name, default in new["parameters"].items():
        parameter = data["parameters"][name]
        _put(parameter, "default", old["parameters"][name], default, str if parameter["type"] == "text" else formula_of)
    for zone, before, after in zip(data["zones"], old["zones"], new["zones"], strict=True):
        for key, field, convert in (
            ("outcome", "outcome", str),
            ("verdict", "verdict", str),
            ("term", "term", _given),
            ("until", "edge", partial(_until, formula_of)),
            ("declared_risk", "risks", partial(_declared, formula_of)),
        ):
            _put(zone, key, before[field], after[field], convert)
    for item, before, after in zip(data.get("require", ()), old["require"], new["require"], strict=True):
        _put(item, "that", before["that"], after["that"], formula_of)
        _put(item, "text", before["text"], after["text"], _given)
        if before["that"] != after["that"] and item["otherwise"] in (_TOO_UNCERTAIN, _NOT_MET):
            item["otherwise"] = _TOO_UNCERTAIN if re.fullmatch("[Uu] ?<[^<>]*", str(item["that"])) else _NOT_MET
        _put(item, "otherwise", before["otherwise"], after["otherwise"])
    for at, (before, after) in enumerate(zip(old["interpretations"], new["interpretations"], strict=True)):
        if before != after and _given(after):
            data["interpretations"][at] = _given(after)
    for example, before, after in zip(data.get("examples", ()), old["examples"], new["examples"], strict=True):
        _put(example, "expect", before, after)
    return data


def with_action(data: Data, action: str) -> Data:
    """`add:zones:2`, `remove:require:0`, `add:risk:1` (to a zone), `remove:risk:1:0` and the like."""
    found = re.fullmatch(
        r"(add|remove):(zones|require|examples|interpretations|risk):([0-9]{1,3})(?::([0-9]{1,3}))?", action
    )
    if found is None:
        return data
    data, (verb, what), at = copy.deepcopy(data), found.group(1, 2), int(found[3])
    owner, key = data, what
    if what == "risk":
        owner, key = data["zones"][at], "declared_risk"
        owner[key], at = _risks(owner), int(found[4] or 99)
    items = owner.setdefault(key, [])
    if verb == "remove":
        del items[at : at + 1]
    elif what == "zones":
        name = min(
            {f"zone_{number}" for number in range(1, 30)} - {zone["outcome"] for zone in items},
            key=lambda each: (len(each), each),
        )
        items.insert(
            at, {"outcome": name, "verdict": items[at]["verdict"], "until": {"outside": "U", "edge": "included"}}
        )
    else:
        items.insert(at, dict(_NEW_ITEMS[what]))
    if what == "zones":
        items[-1].pop("until", None)
    if not items:
        del owner[key]
    return data
