"""Input past each limit, under a cap of 1 GiB and 20 seconds: how long the refusal takes, and what it says. For Linux.

python tests/benchmarks/limits.py
"""

import io
import os
import resource
import sys
import tempfile
import zipfile
from pathlib import Path

from processes import GUARDBAND, measure

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from issued import digest
from laboratory import POLICY, edited, our_wording, write
from spreadsheets import ods_of, xlsx


def capped():
    resource.setrlimit(resource.RLIMIT_DATA, (1 << 30, 1 << 30))
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20))


def padded(content, megabytes):
    stream = io.BytesIO(content)
    with (
        zipfile.ZipFile(stream, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("manifest.json", "w", force_zip64=True) as member,
    ):
        for _ in range(megabytes):
            member.write(bytes(1 << 20))
    return stream.getvalue()


def policy(text):
    return ["decide", "--policy", write("p.yaml", text), "--result", "1", "--uncertainty", "1", "--limit", "5"]


def template(text):
    return policy(our_wording(text).read_text())


def results(content, *options):
    return ["evaluate", write("r.csv", content), "--policy", "zpd-1", *options]


def specification(*entries):
    head = "format: 1\nid: s\nedition: 1\ntitle: S\nlimits:\n  - {parameter: P0, limit: '5'}\n"
    path = write("s.yaml", head + "".join(f"  - {{parameter: {each}, limit: '5'}}\n" for each in entries))
    return results("sample,parameter,result\nA,P0,7", "--limits", path)


def register(entry):
    write("register/000001/entry.json", entry)
    write("register/000001/digest.txt", digest(entry.encode()))
    return ["register"]


REPEATED = (
    '<table:table table:name="A"><table:table-row table:number-rows-repeated="1000000">'
    '<table:table-cell table:number-columns-repeated="1000" office:value-type="float" office:value="1"/>'
    "</table:table-row></table:table>"
)
CASES = {
    "size of a policy": lambda: policy(POLICY + "#" * (50 << 20)),
    "YAML nesting": lambda: policy("a:\n" + "- " * 400_000 + "x"),
    "YAML aliases": lambda: policy(
        "a0: &a0 [x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]\n" for n in range(15))
    ),
    "length of a formula": lambda: policy(edited(POLICY, "r * U", "U + " * 100_000 + "U")),
    "a formula's growth": lambda: policy(edited(POLICY, "r * U", "((((result/7)^64)^64)^64)^64")),
    "a template's growth": lambda: template('{% set a = "aa" %}' + "{% set a = a ~ a %}" * 99),
    "a template's time": lambda: template('{% for a in "0123456789" %}' * 15 + "{% endfor %}" * 15),
    "exponent of a number": lambda: results("result,limit\n1e999999999,5"),
    "digits of a number": lambda: results("result,limit\n" + "9" * 150 + ",5"),
    "length of a cell": lambda: results("result,limit\n" + "9" * 50_000 + ",5"),
    "length of a line": lambda: results("result,limit\n" + "9" * (100 << 20)),
    "unpacked workbook": lambda: results(padded(xlsx({"A": [["result"]]}), 2000)),
    "repeated cells in ODS": lambda: results(ods_of(REPEATED)),
    "nesting in HTML": lambda: results("<html>" + "<table><tr><td>" * 100_000),
    "entities in XML": lambda: results(
        '<?xml version="1.0"?><!DOCTYPE a [<!ENTITY a "aa">]>'
        '<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet">&a;</Workbook>'
    ),
    "chain of results": lambda: specification(*(f"P{n + 1}, from: '[P{n}] + [P{n}]'" for n in range(3000))),
    "a result's growth": lambda: specification("P1, from: '(((([P0]/3)^64)^64)^64)^64'"),
    "members of a sum": lambda: specification(f"P1, sum_of: [{', '.join(f'M{n}' for n in range(50_000))}]"),
    "entry of the register": lambda: register("[" * (50 << 20)),
    "nesting in an entry": lambda: register("[" * (1 << 20)),
    "unpacked record": lambda: ["verify", write("r.zip", padded(b"", 4200))],
    "rows in a PDF": lambda: results("result,limit\n" + "1,5\n" * 100_000, "-o", "r.pdf"),
}

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        clean = True
        for name, arguments in CASES.items():
            run = measure(*GUARDBAND, *arguments(), before=capped)
            clean &= run.status in (1, 2) and "Traceback" not in run.output and "fault of its own" not in run.output
            said = next(line for line in run.output.splitlines() if "error" in line or "column" in line).strip()
            print(f"{name:22} {run.seconds:4.1f} s  status {run.status}  {said[:90]}")
        os.chdir(Path(folder).parent)
    sys.exit(not clean)
