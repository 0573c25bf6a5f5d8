"""Keeps a release: a workspace made with the installed code, and its answers to a set of calls.

    python tests/releases/keep.py

Run it once for each release, with that release installed. It never replaces a folder.
"""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import guardband

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
SPECIFICATION = """\
format: 1
id: wells
edition: "3"
title: {pl: Wymagania dla studni, en: Requirements for wells}
less_than: inclusive
limits:
  - {parameter: Azotany, aliases: [NO3], limit: "<50", unit: mg/l, uncertainty: 12%}
  - {parameter: Kadm, aliases: [CD], limit: "5.0", unit: µg/l, loq: "0.5", loq_uncertainty: "0.1"}
  - {parameter: pH, limit: 6.5-9.5, prescribes: {policy: prescribed@1, set: {basis: EN 123}}}
"""
CONTRACT = """\
format: 1
id: village
client: Gmina Przykładowa
reference: U/7/2026
valid_from: "2026-01-01"
language: pl
specification: wells@3
rules:
  - when: {columns: {Cel: monitoring}}
    policy: ours@1
    set: {r: 1.5}
  - policy: wsse-guard-band@2
amendments:
  - {from: "2026-07-01", reference: Aneks 1, rules: [{policy: guard-band-binary@1}]}
"""
LAYOUT = """\
format: 1
columns: {sample: STATION, parameter: PARAM, result: VAL, qualifier: FLAG, uncertainty: UNC, uncertainty_kind: HOW, date: DAY}
qualifiers: {Q: below}
uncertainty_kinds:
  "%": {relative: true, k: 1}
  U2: {k: 2}
words: [brak próbki]
"""
RESULTS = """\
STATION;DAY;Cel;PARAM;VAL;UNITS;FLAG;UNC;HOW;Uwagi
S1;02.03.2026;monitoring;NO3;44,0;mg/l;;;;=1+1
S1;02.03.2026;kontrola;CD;0,0042;mg/l;;12;%;
S1;02.03.2026;kontrola;CD;0,5;µg/l;Q;0,1;U2;powtórzenie
S2;03.08.2026;kontrola;pH;9,6;;;0,2;U2;
S2;03.08.2026;kontrola;CD;0,2;µg/l;;;;
S2;03.08.2026;kontrola;NO3;brak próbki;mg/l;;;;
S3;03.08.2025;kontrola;NO3;12;mg/l;;;;
S4;03.08.2026;kontrola;NO3;1x2;mg/l;;;;
S4;03.08.2026;kontrola;Azotny;1;mg/l;;;;
"""
JOBS = {
    "village": "monitoring.csv --layout monitoring --contract village",
    "wide": "lims-export.csv --layout lims-export --contract waterworks",
    "own": "drinking-water.csv --policy ours@1 --set r=1.5 --lang pl",
    "air": "workplace-air.csv --policy zpd-3@1",
    "noise": "environmental-noise.csv --policy ntl-interval@02 --lang pl",
    "light": "lighting.csv --policy wsse-lighting@2",
    "sums": "mains-water.csv --limits mains-water@1 --policy worded@1",
    "food": "food.csv --limits food@1",
    "solvents": "solvents-in-air.csv --limits solvents-in-air@1 --policy zpd-3@1.1 --lang pl",
    "calibration": "multimeter.csv --contract instrument-owner",
    "saved": "crosstab.csv --limits wells@3 --policy guard-band-binary@1.1",
}
CROSSTAB = """\
Parametr;Jednostka;ST-1;ST-2
Azotany;mg/l;12,5;48,0
Kadm;µg/l;<0,5;5,5
"""
SIGNER = "--by 'Quality manager' --date 2026-10-01"
# Five reports and a withdrawal. The third report amends the first, after a result in its file has been corrected.
REGISTER = (
    f"issue drinking-water.csv --contract bottler --number R/1 {SIGNER}",
    f"issue {JOBS['sums']} --number R/2 --client Waterworks {SIGNER}",
    f"issue corrected.csv --contract bottler --number R/1a --amends R/1 --reason 'Azotany mistyped' {SIGNER}",
    f"issue {JOBS['calibration']} --number C/1 {SIGNER}",
    f"issue {JOBS['saved']} --number R/3 {SIGNER}",
    "withdraw R/3 --by 'Quality manager' --reason 'The samples were mixed up'",
)
ONE_RESULT = "--result 47.5 --uncertainty 5 --limit 50 --unit mg/l --parameter Azotany"


def calls():
    for job in JOBS.values():
        yield from (f"evaluate {job} --date 2026-10-01 --format {form}" for form in ("json", "csv"))
    for item in guardband.list_workspace():
        if item.type == "policy":
            yield from (
                f"decide --policy {item.reference} {ONE_RESULT} --format json --lang {lang}" for lang in ("pl", "en")
            )
    yield f"explain --policy ours@1 {ONE_RESULT} --format json"
    yield "decide --contract village --date 2026-03-02 --with Cel=monitoring --parameter NO3 --result 40 --format json"
    yield "decide --policy ours@1 --result abc --limit 5 --format json"
    yield "diff wsse-simple@1 wsse-simple@2 --format json"
    yield "diff ours@1 guard-band-binary@1 --results drinking-water.csv --format json"
    yield from (f"evaluate {JOBS[name]} --conclusions --format json" for name in ("sums", "food", "calibration"))
    yield "explain --results mains-water.csv --limits mains-water@1 --policy worded@1 --sample W/202 --parameter 'Suma THM' --format json"
    yield "register --format json"
    yield "diff worded@1 guard-band-binary@1.1 --register --format json"


def without_folders(output):
    """An explanation names the files that it quotes. Their folders depend on the computer."""
    return re.sub(r'"file": "/[^"]*/', '"file": "', output)


def run(call):
    done = subprocess.run([sys.executable, "-m", "guardband", *shlex.split(call)], capture_output=True, check=False)
    return {"call": call, "status": done.returncode, "output": without_folders(done.stdout.decode())}


def do(call):
    subprocess.run([sys.executable, "-m", "guardband", *shlex.split(call)], check=True)


def edit(name, old, new):
    Path(name).write_text(Path(name).read_text(encoding="utf-8").replace(old, new), encoding="utf-8")


def main(folder):
    os.chdir(shutil.copytree(EXAMPLES, folder / "workspace", ignore=shutil.ignore_patterns("README.md")))
    guardband.init(".", documents=True)
    for launcher in Path().glob("Open guardband.*"):
        launcher.unlink()  # It names this computer's Python.
    guardband.new("worded", source="simple-acceptance@1.1", sentences=True)
    edit("templates/worded/1/sentences.yaml", "pass: >-\n    ", "pass: >-\n    PB-07: ")
    guardband.seal("worded", approver="Quality manager")
    guardband.new("ours", source="zpd-3@1")
    edit("templates/ours/1/pl.j2", "wynik zgodny", "wynik odpowiada i jest zgodny")
    guardband.seal("ours", approver="Quality manager")
    files = {"specifications/wells.yaml": SPECIFICATION, "contracts/village.yaml": CONTRACT}
    for name, text in (files | {"layouts/monitoring.yaml": LAYOUT, "monitoring.csv": RESULTS}).items():
        Path(name).write_text(text, encoding="utf-8")
    for specification in ("wells", "mains-water"):
        guardband.seal(specification, approver="Quality manager")
    Path("crosstab.csv").write_text(CROSSTAB, encoding="utf-8")
    do("inspect crosstab.csv --limits wells@3 --save crosstab")
    shutil.copy("drinking-water.csv", "corrected.csv")
    edit("corrected.csv", "47.5", "37.5")
    for call in REGISTER:
        do(call)
    Path("records").mkdir()
    for name, job in JOBS.items():
        run(f"evaluate {job} --date 2026-10-01 --record records/{name}.zip")
    answers = "".join(json.dumps(run(call), ensure_ascii=False) + "\n" for call in calls())
    (folder / "answers.jsonl").write_text(answers, encoding="utf-8")


if __name__ == "__main__":
    os.environ["LANGUAGE"] = "en"
    main(Path(__file__).resolve().parent / guardband.__version__)
