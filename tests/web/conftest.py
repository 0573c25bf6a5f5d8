import pytest
from werkzeug.test import Client

import guardband
from guardband.web.application import create_app
from guardband.web.guard import Guard


@pytest.fixture(autouse=True)
def state(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("GUARDBAND_STATE", str(path := tmp_path_factory.mktemp("state")))
    return path


@pytest.fixture
def guard(folder):
    guardband.init("lab")
    guardband.new("ours", source="zpd-3", workspace="lab")
    # The secret stands in every link, and a random one may hold what a test looks for, such as "--n".
    return Guard(create_app(folder / "lab", "en"), folder / "lab", token="Qm4Zt7Kc1Xw9Rb3Vn6Hs2Jd8Lf5Gp0Ty")


@pytest.fixture
def ask(guard):
    """Requests go straight to the application; no socket is opened. An address that it gave can be asked as it is."""

    def call(path, token=True, **options):
        headers = {"X-Fragment": "1"} if "data" in options else {}
        method, prefix = "POST" if "data" in options else "GET", f"/{guard.token}" if token else ""
        return Client(guard).open(
            prefix + path.removeprefix(prefix),
            base_url="http://127.0.0.1:8123",
            method=method,
            headers=headers | options.pop("headers", {}),
            **options,
        )

    return call
