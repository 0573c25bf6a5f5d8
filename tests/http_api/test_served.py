"""`guardband api` as a process of its own, on this computer."""

import http.client
import json
import re
import shlex
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import requests

import guardband
from guardband.http_api.bodies import LARGEST_BODY
from issued import BY
from laboratory import ROOT, write

# A request that fits the schema may still name a rule that does not exist. That is what 422 is for.
SCHEMATHESIS = """
[checks.positive_data_acceptance]
expected-statuses = ["2xx", "404", "422"]
"""


def order_for(sample):
    row = {"sample": sample, "date": "2026-03-02", "parameter": "Mangan", "result": 7, "uncertainty": 1, "unit": "µg/l"}
    return {"contract": "bottler", "by": BY, "results": [row]}


def test_schemathesis_passes(approved, start, key):
    _, address = start()
    guardband.issue(order_for("W/1")["results"], contract="bottler", by=BY)
    options = f"--checks all --seed 30 --max-examples 10 --generation-database none -H 'Authorization: Bearer {key}'"
    command = [sys.executable, "-m", "schemathesis.cli", "--config-file", write("st.toml", SCHEMATHESIS), "run", f"{address}/v1/openapi.json"]  # fmt: skip
    done = subprocess.run([*command, *shlex.split(options)], capture_output=True, text=True, timeout=600)  # fmt: skip
    assert done.returncode == 0 and re.search(r"Tested: 11\b", done.stdout), done.stdout + done.stderr


def test_the_manuals_client_judges_and_issues(approved, start, key, monkeypatch):
    page = (ROOT / "docs" / "http-api.md").read_text(encoding="utf-8")
    (client,) = re.findall(r"^```py\n(.*?)^```", page, re.MULTILINE | re.DOTALL)
    assert len(client.splitlines()) <= 20
    monkeypatch.setenv("GUARDBAND_API_KEY", key)
    command = [sys.executable, write("client.py", client.replace("http://127.0.0.1:8025", start()[1]))]
    first, again = (subprocess.run(command, capture_output=True, text=True, check=True).stdout for _ in range(2))
    (report,) = guardband.register()
    assert first == again == f"4711 pass\n4712 fail\n{report.number}\n"
    assert guardband.verify("report.pdf", digest=report.digest).decisions == 2


def test_it_listens_on_this_computer_and_refuses_a_large_body_before_it_is_sent(start, cli):
    host, port = start()[1].removeprefix("http://").split(":")
    connection = http.client.HTTPConnection(host, int(port), timeout=30)
    connection.request("POST", "/v1/evaluate", headers={"Content-Length": str(LARGEST_BODY + 1)})
    answer = connection.getresponse()
    assert (host, answer.status, answer.getheader("Content-Type")) == ("127.0.0.1", 413, "application/problem+json")
    assert json.load(answer)["problems"][0]["code"] == "too_large"
    assert (run := cli("api", "--port", port)).status == 2 and "cannot be used" in run.err


def test_eight_clients_and_a_killed_server_give_one_sound_chain(approved, start, key):
    """Two servers share the register, so that clients race between processes too. Both are killed in mid-issue."""
    servers, samples, restarted = [start(), start()], [f"W/{at}" for at in range(4)], threading.Event()

    def issue(client, sample):
        headers = {"Authorization": f"Bearer {key}", "Idempotency-Key": sample}
        for _ in range(3):
            try:
                answer = requests.post(f"{servers[client % 2][1]}/v1/reports", json=order_for(sample), headers=headers, timeout=300)  # fmt: skip
                assert answer.status_code == 201, answer.text
                return answer.json()["number"]
            except requests.RequestException:
                interrupted.append(client)
                restarted.wait(60)
        raise AssertionError(sample)

    def run(client):
        return {sample: issue(client, sample) for sample in (samples[client // 2 :] + samples[: client // 2])}

    interrupted, deadline = [], time.monotonic() + 120
    with ThreadPoolExecutor(8) as clients:
        answers = clients.map(run, range(8))
        while not (Path("register/000001").exists() and list(Path("register").glob(".unfinished-*/record.zip"))):
            assert time.monotonic() < deadline
            time.sleep(0.01)
        for process, _ in servers:
            process.kill()
        servers[:] = [start(), start()]
        restarted.set()
        first, *others = answers
    assert len(set(interrupted)) == 8 and all(each == first for each in others)
    assert {report.samples[0]: report.number for report in guardband.register()} == first
    found = guardband.verify(register=True)
    assert found.ok and found.entries == len(samples) == len(set(first.values()))
