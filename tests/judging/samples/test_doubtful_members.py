"""Members that are misspelt, of other days, unquantified, or enough by themselves to break the limit."""

import pytest

import guardband
from guardband.judging.labels import beyond_limit
from guardband.reports.diagrams.zone_diagrams import FILLS, decision_diagram
from laboratory import write
from printed_text import missing

HEAD = "sample,parameter,result,uncertainty,unit"
SKIPPING = '{parameter: S, sum_of: [Aldrin, Dieldrin, PCB 138], limit: "0.5", unit: µg/l, missing: skip}'
SUM = '{parameter: S, sum_of: [A, B], limit: "10", unit: mg/l, below_loq: loq}'
MEAN = '{parameter: A, repeats: {count: 3, take: %s}, limit: "4-10", unit: mg/l}'
PLAN = '{parameter: A, plan: {n: 5, c: 1, m: "100", M: "1000"}, unit: cfu/g}'


def evaluation(rows, entry, head=HEAD, policy="simple-acceptance"):
    limits = write("s.yaml", f"format: 1\nid: s\nedition: 1\ntitle: S\nlimits:\n  - {entry}\n")
    return guardband.evaluate(write("r.csv", "\n".join([head, *rows]) + "\n"), limits=limits, policy=policy)


def calculated(*arguments, **options):
    [found] = [each for each in evaluation(*arguments, **options) if each.row is None]
    return found


@pytest.mark.parametrize(
    ("others", "answer"),
    [
        (["Dielldrin"], "member_missing"),
        (["PCB-138"], "member_missing"),
        (["PCB 118"], "pass"),
        (["Endrin"], "pass"),
        (["Dielldrin", "Dieldrin"], "fail"),
    ],
)
def test_a_member_that_may_be_misspelt_is_not_skipped(others, answer):
    found = calculated([f"X,{name},0.3,0.06,µg/l" for name in ("Aldrin", *others)], SKIPPING)
    assert (found.reason or found.verdict) == answer


@pytest.mark.parametrize(
    ("second", "notes"),
    [("2026-06-05", ("member_dates_differ",)), ("05.01.2026 14:30", ()), ("", ())],
)
def test_members_of_different_days_get_a_note_of_doubt(second, notes):
    found = calculated(["X,A,1,1,mg/l,2026-01-05", f"X,B,2,1,mg/l,{second}"], SUM, head=f"{HEAD},date")
    assert (found.verdict, found.notes) == ("pass", notes)


def test_a_sum_of_unquantified_members_claims_no_uncertainty_or_risk():
    judged = evaluation(["X,A,<6,,mg/l", "X,B,<6,,mg/l"], SUM, policy="guard-band-four-state")
    *_, found = judged
    assert (found.verdict, found.result, found.risk, found.notes) == ("fail", "12.0000", None, ())
    assert "No member was quantified" in found.statement
    assert not any(claim in found.statement for claim in ("±", "%", "k =", "propagated"))
    assert guardband.explain(found)
    diagram = decision_diagram(found, "en")
    assert FILLS["fail"] in diagram and FILLS["no_statement"] not in diagram
    for name in ("r.html", "r.xlsx"):
        judged.save(name)
        assert not missing(name, "No member was quantified")


@pytest.mark.parametrize(
    ("entry", "results", "side"),
    [
        (SUM, ["11000,,µg/l"], "above"),
        (SUM, ["10,,mg/l"], ""),
        (SUM, ["<50,,mg/l"], ""),
        (SUM, [">10,,mg/l"], "above"),
        (SUM, [">9,,mg/l"], ""),
        (MEAN % "mean", ["11,,mg/l", "12,,mg/l"], "above"),
        (MEAN % "mean", ["11,,mg/l", "9,,mg/l"], ""),
        (MEAN % "max", ["11,,mg/l", "9,,mg/l"], "above"),
        (MEAN % "min", ["3,,mg/l", "9,,mg/l"], "below"),
        (MEAN % "max", [">10,,mg/l", "9,,mg/l"], "above"),
        (MEAN % "min", ["<4,,mg/l", "9,,mg/l"], "below"),
        (MEAN % "min", ["4,,mg/l", "9,,mg/l"], ""),
        (PLAN, [">1000,,cfu/g", "10,,cfu/g"], "above"),
        (PLAN, ["1000,,cfu/g", "10,,cfu/g"], ""),
        (PLAN, [">100,,cfu/g", ">100,,cfu/g"], "above"),
        (PLAN, ["50000,,cfu/g", "10,,cfu/g"], "above"),
        (PLAN, ["500,,cfu/g", "500,,cfu/g"], "above"),
        (PLAN, ["500,,cfu/g", "10,,cfu/g"], ""),
        ("{parameter: A, plan: {n: 5, c: 0, m: absent in 25 g}}", ["present,,"], "above"),
    ],
)
def test_an_exceedance_shows_though_a_member_is_missing(entry, results, side):
    judged = evaluation([f"X,A,{result}" for result in results], entry)
    *_, found = judged
    assert (found.reason, beyond_limit(found)) == ("member_missing", side)
    assert ("limit, though without a statement" in judged.conclusions()[0].statement) == bool(side)


def test_the_terminal_counts_members_apart_and_gives_a_sum_no_row(cli):
    evaluation(["X,A,1,1,mg/l", "X,B,2,1,mg/l"], SUM)
    run = cli("evaluate", "r.csv", "--limits", "s.yaml", "--policy", "simple-acceptance", "--brief")
    assert "None" not in run.out and "no statement" not in run.out + run.err
    assert "judged together: 2" in run.err


@pytest.mark.parametrize(("name", "reason"), [("Listeria", "limit_missing"), ("S", "not_numeric")])
def test_a_finding_with_its_portion_is_readable_without_a_limit_in_words(name, reason):
    [found] = evaluation([f"X,{name},nie wykryto w 25 g,,mg/l"], SUM)
    assert (found.verdict, found.reason) == ("no_statement", reason)
