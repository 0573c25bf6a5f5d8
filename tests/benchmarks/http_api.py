"""A `decide` request against an empty route of the same server, as ratios in one run. Takes about a minute.

python tests/benchmarks/http_api.py [REQUESTS]

The empty route asks for no key, reads no body and answers `{}`. Every result is another, over one open connection.
"""

import http.client
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from guardband.http_api.keys import Keys
from guardband.http_api.loaded_criteria import SETTLED_AFTER

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
ROUNDS = 15
SERVER = """
import sys
from pathlib import Path
from guardband.http_api.service import api_application, listening
app = api_application(Path(sys.argv[1]), "en")
app.add_url_rule("/empty", "empty", lambda: {}, methods=["POST"])
server = listening(app, "127.0.0.1", 0)
print(server.effective_port, flush=True)
server.run()
"""
FIGURES = {"uncertainty": 5.7, "unit": "mg/l"}
CASES = {
    "empty route": ("/empty", {"policy": "zpd-3", "limit": 50}),
    "decide, by a policy": ("/v1/decide", {"policy": "zpd-3", "limit": 50}),
    "decide, by a contract and its limits": ("/v1/decide", {"contract": "bottler", "parameter": "Nitrate"}),
}


def seconds_each(connection, key, path, arguments, count):
    bodies = [json.dumps(arguments | FIGURES | {"result": at / 10}).encode() for at in range(count)]
    headers = {"Authorization": f"Bearer {key}", "Content-Type": "application/json"}
    start = time.perf_counter()
    for body in bodies:
        connection.request("POST", path, body, headers)
        answer = connection.getresponse()
        content = answer.read()
        assert answer.status == 200, content
    return (time.perf_counter() - start) / count


def main(folder, count):
    os.environ["GUARDBAND_STATE"] = str(folder / "state")
    root = shutil.copytree(EXAMPLES, folder / "lab").resolve()
    key = Keys(root).add("benchmark", may_issue=False)
    time.sleep(SETTLED_AFTER)
    with subprocess.Popen([sys.executable, "-c", SERVER, root], stdout=subprocess.PIPE) as server:
        try:
            connection = http.client.HTTPConnection("127.0.0.1", int(server.stdout.readline()), timeout=60)
            _, *rounds = (
                {name: seconds_each(connection, key, *case, count) for name, case in CASES.items()}
                for _ in range(ROUNDS + 1)
            )
        finally:
            server.kill()
    for name in CASES:
        ratios = [each[name] / each["empty route"] for each in rounds]
        milliseconds = 1000 * statistics.median(each[name] for each in rounds)
        print(f"{name}: {milliseconds:.2f} ms, {statistics.median(ratios):.2f}× ({min(ratios):.2f}–{max(ratios):.2f})")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name).resolve(), int(sys.argv[1]) if sys.argv[1:] else 500)
