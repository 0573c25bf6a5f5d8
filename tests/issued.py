"""What the tests of the register share."""

import hashlib
import json
import zipfile
from pathlib import Path

import guardband
from laboratory import write

RESULTS = """\
sample,parameter,result,uncertainty,unit,limit
A1,Nitrate,47.5,5,mg/l,50
A1,Iron,64,10,µg/l,200
B2,Nitrate,61.3,5,mg/l,50
"""
BY = "Quality manager"
OPTIONS = {"policy": "simple-acceptance@1", "requirement": "Regulation 1/2026", "by": BY}
ARGUMENTS = ("--policy", "simple-acceptance@1", "--requirement", "Regulation 1/2026", "--by", BY)


def issue(content=RESULTS, **options):
    return guardband.issue(write("results.csv", content), **OPTIONS | options)


def approve(*references, by=BY, **options):
    """By default the rule of `OPTIONS`, as a strict report needs."""
    for reference in references or [OPTIONS["policy"]]:
        guardband.seal(reference, approver=by, **options)


def quick_documents(monkeypatch):
    """For tests that do not look into the PDF: what it would be set from stands in for it."""
    from guardband.reports.output import Output

    monkeypatch.setattr(Output, "write", lambda self, name, file: file.write(repr(self.issue).encode()))


def digest(content):
    return f"sha256:{hashlib.sha256(content).hexdigest()}"


def rewrite_entry(position, **fields):
    """As someone would who knows to make the entry's own digest fit."""
    folder = Path("register", f"{position:06}")
    content = json.dumps(json.loads((folder / "entry.json").read_bytes()) | fields).encode()
    write(folder / "entry.json", content)
    write(folder / "digest.txt", digest(content))


def rewrite_record(source, target, change):
    """`change` edits the members by name. Every digest is then made to fit. Returns the record's."""
    with zipfile.ZipFile(source) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    change(members)
    manifest = json.loads(members.pop("manifest.json"))
    del members["digest.txt"]
    manifest["digests"] = {name: digest(content) for name, content in members.items()}
    members["manifest.json"] = json.dumps(manifest).encode()
    members["digest.txt"] = digest(members["manifest.json"]).encode()
    with zipfile.ZipFile(target, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return members["digest.txt"].decode()
