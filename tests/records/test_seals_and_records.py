import hashlib
import json
import shutil
import zipfile
from pathlib import Path

import pytest

import guardband
from guardband import GuardbandError
from laboratory import CATALOGUE, ROOT, codes, decide, edit, write

FIXTURES = ROOT / "tests" / "fixtures"


@pytest.fixture
def sealed():
    guardband.new("ours", source="zpd-3")
    return guardband.seal("ours", approver="Quality manager")


def test_the_shipped_editions_are_sealed_and_stay_as_released():
    released = dict(line.split() for line in (FIXTURES / "released-digests.txt").read_text().splitlines())
    editions = {reference: CATALOGUE.find(reference) for reference in CATALOGUE.references()}
    assert {reference: edition.digest for reference, edition in editions.items()} == released
    assert all(edition.seal.digest == edition.digest for edition in editions.values())


def test_comments_line_ends_and_examples_break_no_seal(sealed):
    edit("policies/ours/1.yaml", "let:", "# a remark\nlet:  # another", "en: just inside", "en: inside")
    edit("templates/ours/1/pl.j2", "{% else %}\n", "{% else %}\n{# a remark #}\n")
    for path in (Path("policies/ours/1.yaml"), Path("templates/ours/1/pl.j2")):
        write(path, path.read_bytes().replace(b"\n", b"\r\n"))
    assert decide("ours", "1", "1", "5").policy_digest == sealed.digest


@pytest.mark.parametrize(
    "change",
    [
        ("policies/ours/1.yaml", "w: r * U", "w: r * U / 2"),
        ("policies/ours/1.yaml", "2.5%", "5%"),
        ("templates/ours/1/pl.j2", "wynik zgodny", "zgodny"),
    ],
)
def test_an_altered_edition_is_refused_until_it_becomes_the_next_one(sealed, cli, change):
    edit(*change)
    checked, evaluated = cli("check", "ours"), cli("evaluate", write("r.csv", "result,limit\n1,2"), "--policy", "ours")
    assert (checked.status, evaluated.status, evaluated.out) == (1, 2, "")
    assert all("guardband new ours --from ours@1" in text for text in (checked.out, evaluated.err))
    assert cli("seal", "ours", "--by", "Someone else").status == 2
    guardband.new("ours", source="ours@1")
    assert decide("ours@2", "1", "1", "5").policy_digest != sealed.digest


def test_a_seal_is_kept_and_a_faulty_policy_gets_none(sealed):
    assert guardband.seal("ours", approver="Someone else") == sealed
    guardband.new("ours")
    edit("policies/ours/2.yaml", "w: r * U", "w: 3 * U")
    with pytest.raises(GuardbandError) as error:
        guardband.seal("ours@2", approver="Quality manager")
    assert set(codes(error)) == {"example_fails"}
    edit("policies/ours/1.yaml", 'edition: "1"', 'edition: "7"')
    assert "sealed_edition_gone" in codes(guardband.check())


@pytest.fixture
def record(examples):
    guardband.evaluate("lims-export.csv", layout="lims-export", contract="waterworks").save(record="record.zip")
    return Path("record.zip")


def altered(record, member, old, new, cover_up=False):
    with zipfile.ZipFile(record) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    assert old.encode() in members[member]
    members[member] = members[member].replace(old.encode(), new.encode(), 1)
    if cover_up:
        manifest = json.loads(members["manifest.json"])
        manifest["digests"][member] = f"sha256:{hashlib.sha256(members[member]).hexdigest()}"
        members["manifest.json"] = json.dumps(manifest).encode()
        members["digest.txt"] = f"sha256:{hashlib.sha256(members['manifest.json']).hexdigest()}".encode()
    with zipfile.ZipFile("altered.zip", "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return "altered.zip"


def test_a_record_verifies_by_itself_after_the_workspace_is_gone(record, cli):
    for name in ("contracts", "specifications", "layouts"):
        shutil.rmtree(name)
    write("templates/wsse/1/pl.j2", "changed")
    run = cli("verify", record)
    assert run.status == 0 and "decisions: 11" in run.out


@pytest.mark.parametrize("cover_up", [False, True])
@pytest.mark.parametrize(
    ("member", "old", "new", "rows"),
    [
        ("input/lims-export.csv", "46,0", "56,0", [5]),
        ("decisions.jsonl", '"verdict": "fail"', '"verdict": "pass"', [5]),
        ("decisions.jsonl", "Rozstrzygnięcie", "Orzeczenie", [4]),
        ("specifications/1-drinking-water.yaml", '"200"', '"300"', [4, 5, 6]),
        ("policies/wsse-simple/2.1.yaml", "/ 3", "/ 2", []),
    ],
)
def test_an_altered_record_fails_and_names_the_rows(record, cli, member, old, new, rows, cover_up):
    path = altered(record, member, old, new, cover_up)
    found = guardband.verify(path)
    assert found.rows == rows and ("altered" in codes(found)) != cover_up
    assert cli("verify", path).status == 1


def test_the_manifest_and_a_noted_digest_are_checked(record, cli):
    assert codes(guardband.verify(altered(record, "manifest.json", '"created": "2', '"created": "1'))) == ["altered"]
    digest = guardband.verify(record).digest
    assert [guardband.verify(record, digest=given).ok for given in (digest, digest[7:23], "0" * 16, "")] == [
        True,
        True,
        False,
        False,
    ]
    assert cli("verify", write("cut.zip", record.read_bytes()[:-300])).status == 1
    assert cli("verify", "lighting.csv").status == 2
    assert (
        codes(guardband.verify(altered(record, "manifest.json", '"layout.yaml": "sha', '"../layout.yaml": "sha')))[-1]
        == "damaged"
    )


def test_a_record_is_never_replaced(record, cli):
    content = record.read_bytes()
    write("out.csv", "earlier")
    assert cli("evaluate", "lighting.csv", "--policy", "wsse-lighting", "--record", record, "-o", "out.csv").status == 2
    shutil.copy(record, "record.json")
    assert cli("evaluate", "lighting.csv", "--policy", "wsse-lighting", "-o", "record.json").status == 2
    assert (record.read_bytes(), Path("record.json").read_bytes(), Path("out.csv").read_text()) == (
        content,
        content,
        "earlier",
    )


@pytest.mark.parametrize("path", sorted(FIXTURES.glob("records/*.zip")), ids=lambda path: path.name)
def test_a_record_of_an_earlier_release_verifies(path):
    found = guardband.verify(path)
    assert found.problems == [] and found.decisions > 0


def test_renaming_its_file_does_not_unseal_an_edition(sealed):
    Path("policies/ours/1.yaml").rename("policies/renamed.yaml")
    assert guardband.check().errors == ()
    edit("policies/renamed.yaml", "w: r * U", "w: r * U / 2")
    with pytest.raises(GuardbandError) as error:
        decide("ours@1", "47", "5", "50")
    assert codes(error) == ["altered"]


def test_a_name_in_a_record_means_what_it_meant(sealed):
    draft = write("elsewhere.yaml", Path("policies/ours/1.yaml").read_bytes())
    edit(draft, 'edition: "1"', 'edition: "2"', "w: r * U", "w: 3 * U")
    write(
        "s.yaml",
        "format: 1\nid: s\nedition: 1\ntitle: S\nlimits:\n  - {parameter: A, limit: 50, prescribes: {policy: ours}}",
    )
    results = write("r.csv", "parameter,result,uncertainty,limit\nA,44,5,\nB,44,5,50")
    evaluation = guardband.evaluate(results, policy=draft, limits="s.yaml", requirement="a\udcffb")
    evaluation.save(record="record.zip")
    assert [each.edition for each in evaluation] == ["1", "2"] and guardband.verify("record.zip").ok
