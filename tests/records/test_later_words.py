"""A record does not depend on the words that a later installation knows or says."""

import os
import random
import re
import shutil
import subprocess
import sys
from pathlib import Path

import guardband
from issued import issue, quick_documents
from laboratory import ROOT, write

RESULTS = """\
Sample;Parameter;Result;U [%];Unit;Limit;Direction;Status;Sample type;Zustand
A;Lead;4;10;µg/l;10;max;final;Sample;verworfen
A;Oxygen;4;10;mg/l;5;min;final;Sample;gut
B;Lead;40;10;µg/l;10;max;withdrawn;Sample;gut
C;Lead;40;10;µg/l;10;max;final;MS;gut
Mean;;22;;;;;;;
"""
VERIFY = "import guardband; found = guardband.verify(register=True); print(guardband.__file__, found.reports, found.problems, found.warnings)"


def later_installation():
    """A copy of the product, with other words for headers, flags and rows, and with every message reworded."""
    package = shutil.copytree(ROOT / "engine" / "guardband", Path("later", "guardband"))
    for name in ("policies", "schemas", "templates"):
        shutil.copytree(ROOT / name, package / "shipped" / name)
    chance = random.Random(1)
    for section in ("headers", "likely_headers", "like_headers", "in_headers", "flags", "directions", "rows"):
        for path in package.glob(f"base/vocabulary/*/{section}.toml"):
            text = re.sub(
                r'"[a-z][a-z .]*"',
                lambda word: chance.choice([word[0], '"zustand"', '"verworfen"']),
                path.read_text(encoding="utf-8"),
            )
            write(path, text)
    for path in package.glob("base/messages/**/*.toml"):
        write(path, re.sub(r'(?m)^([\w.]+ = ")(?=[^"])', r"\1Reworded: ", path.read_text(encoding="utf-8")))
    write(package / "shipped/templates/refusals/1.1/en.j2", "Reworded.")
    return package.parent.resolve()


def test_a_register_verifies_after_the_vocabulary_and_the_messages_have_changed(monkeypatch):
    quick_documents(monkeypatch)
    issue(RESULTS, lang="en")
    issue("Parameter;Limit;A-1;U1;A-2;U2\nLead;10;4;1;8;5\n", accept="shape_guessed", lang="pl")
    issue("Sample;Nominal;Reading;MPE\nA;20;20.9;0.5\n")
    assert [each.verdict for each in guardband.evaluate("results.csv", policy="simple-acceptance")] == ["fail"]
    later = later_installation()
    done = subprocess.run(
        [sys.executable, "-c", VERIFY], env=os.environ | {"PYTHONPATH": str(later)}, capture_output=True, text=True
    )
    assert done.stdout == f"{later / 'guardband' / '__init__.py'} 3 [] []\n", done.stderr
