"""The secret, the second launch, and the launcher."""

import mimetypes
import os
import socket
import subprocess
import sys
from contextlib import closing
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import pytest

import guardband
from guardband.web.server import Server, exclusive_socket
from guardband.workspace.launcher import write_launcher

posix = pytest.mark.skipif(os.name == "nt", reason="modes and shell scripts")


def address_of(root, **options):
    with closing(Server(root, "en", **options)) as server:
        return server.address


def test_the_address_outlasts_a_restart_and_differs_between_workspaces(folder):
    (folder / "other").mkdir()
    first = address_of(folder)
    assert address_of(folder) == first
    assert address_of(folder / "other").partition("token=")[2] not in first


@posix
def test_the_secret_is_outside_the_workspace_and_for_its_user_alone(folder, state):
    token = address_of(folder).partition("token=")[2]
    [holder] = [path for path in state.rglob("*") if path.is_file() and token in path.read_text()]
    assert (holder.stat().st_mode & 0o777, holder.parent.stat().st_mode & 0o777) == (0o600, 0o700)
    assert list(folder.iterdir()) == []


def test_a_damaged_secret_is_replaced(folder, state):
    first = address_of(folder)
    next(state.rglob("access.json")).write_text("{")
    assert address_of(folder).partition("token=")[2] not in first


def test_a_second_launch_opens_the_running_one(folder, monkeypatch):
    monkeypatch.setattr("webbrowser.open", (opened := []).append)
    with closing(Server(folder, "en")) as first:
        (second := Server(folder, "en")).run(open_browser=True)
        assert second.server is None and opened == [first.address]


def test_where_a_port_can_be_bound_exclusively_it_is_never_shared(monkeypatch):
    """Only Windows has the option, so another that every system has stands in for it."""
    monkeypatch.setattr(socket, "SO_EXCLUSIVEADDRUSE", socket.SO_KEEPALIVE, raising=False)
    with exclusive_socket("127.0.0.1", 0) as bound:
        assert bound.getsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE)
        assert not bound.getsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR)


@posix
def test_a_port_that_was_taken_meanwhile_brings_a_new_secret(folder):
    with closing(Server(folder, "en")) as first:
        pass
    with socket.create_server(("127.0.0.1", first.port)), closing(Server(folder, "en")) as second:
        assert second.port != first.port and second.token != first.token


@posix
def test_the_launcher_that_init_leaves_serves_its_own_folder(folder):
    guardband.init("our lab")
    launcher = next(Path("our lab").glob("Open guardband.*")).resolve()
    environment = os.environ | {"BROWSER": "true"}
    with subprocess.Popen([launcher], stdout=subprocess.PIPE, text=True, env=environment) as server:
        try:
            address = server.stdout.readline().strip()
            assert "our lab" in build_opener(ProxyHandler({})).open(address).read().decode()
            assert address_of(folder / "our lab") == address
        finally:
            server.terminate()


def test_the_launcher_for_windows(folder, monkeypatch):
    monkeypatch.setattr(sys, "executable", "C:\\100% Zażółć\\python.exe")
    [path] = write_launcher(folder, "win32")
    assert '\r\n"C:\\100%% Zażółć\\python.exe" -P -m guardband serve\r\n' in path.read_bytes().decode()
    assert path.suffix == ".cmd" and write_launcher(folder, "win32") == []


@pytest.mark.parametrize(
    ("name", "kind"), [("workbench.js", "text/javascript"), ("pages.css", "text/css"), ("icon.svg", "image/svg+xml")]
)
def test_the_systems_table_of_types_is_not_believed(ask, monkeypatch, name, kind):
    monkeypatch.setattr(mimetypes, "guess_type", lambda *given, **options: ("text/plain", None))
    with ask(f"/static/{name}") as answer:
        assert answer.mimetype == kind
