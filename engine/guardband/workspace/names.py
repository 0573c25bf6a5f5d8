"""Which names may be ids, and so the names of files."""

import re

from guardband.base.messages import Message
from guardband.base.problems import refusal
from guardband.base.storage import is_device_name
from guardband.base.yaml_schema import schema_of


def refuse_reserved(name: str) -> None:
    """On every system, since a workspace made on one is opened on another."""
    if is_device_name(name):
        raise refusal("workspace.reserved_name", name=name)


def check_id(name: str) -> None:
    if not re.search(schema_of("policy")["$defs"]["id"]["pattern"], name):
        raise refusal("workspace.bad_id", None, Message("yaml.expects_id"), name=name)
    refuse_reserved(name)
