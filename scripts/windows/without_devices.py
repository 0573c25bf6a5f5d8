"""A pytest plugin for Wine, which takes a file named like a port for the machine's real port.

Tests that mention such a name are left out. Should any other come to open one, it fails before the file is touched.
"""

import inspect
import re
import sys

import pytest

_PORTS = r"aux|prn|(?:com|lpt)[0-9¹²³]"
_MENTION = re.compile(rf"(?<![a-z0-9])(?:{_PORTS}|con|nul|device_names?)(?![a-z0-9])", re.IGNORECASE)
_PORT_IN_PATH = re.compile(rf"(?:^|[\\/:])(?:{_PORTS}) *(?:$|[.:\\/])", re.IGNORECASE)
_EVENTS = frozenset({"open", "os.mkdir", "os.rename", "os.link", "os.remove", "os.listdir", "os.scandir"})


def is_left_out(item: pytest.Function) -> bool:
    text = f"{item.name} {inspect.getsource(item.function)}"
    # Wine makes no symbolic links, though it says that it has.
    return bool(_MENTION.search(text)) or "symlink" in text


def refuse_ports(event: str, arguments: tuple[object, ...]) -> None:
    if event in _EVENTS and any(_PORT_IN_PATH.search(str(argument)) for argument in arguments):
        pytest.fail(f"{event} of a port: {arguments}")


def pytest_configure() -> None:
    sys.addaudithook(refuse_ports)


def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Function]) -> None:
    left_out = list(filter(is_left_out, items))
    config.hook.pytest_deselected(items=left_out)
    items[:] = [item for item in items if item not in left_out]
