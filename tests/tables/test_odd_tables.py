"""Whatever a table holds, it is read or refused; and its saved layout reads it in the same way."""

import random
import shutil

import pytest

import guardband
from guardband import GuardbandError
from laboratory import codes, write
from small_tables import LIMITS

HEADERS = [
    "Sample",
    "Site",
    "Parameter",
    "Result",
    "Wyniki",
    "U",
    "±",
    "Unit",
    "Limit",
    "Min",
    "Max",
    "Flag",
    "Status",
    "Sign",
    "Type",
    "Basis",
    "Nominal",
    "Reading",
    "Error",
    "Tolerance",
    "Tol -",
    "Date",
    "LOQ",
    "MDL",
    "Lead",
    "Nitrate [mg/l]",
    "U Lead",
    "A1",
    "B2",
    "K",
    "Remarks",
    "",
    "",
    "",
]
CELLS = [
    "3",
    "48",
    "0,5",
    "-999",
    "<2",
    "10%",
    "1",
    "2",
    "A1",
    "B2",
    "Lead",
    "Nitrate",
    "mg/l",
    "µg/l",
    "jw.",
    "min",
    "<",
    "U",
    "rejected",
    "Blank",
    "as N",
    "Mean",
    "Total",
    "nw",
    "-",
    "2026-03-02",
    "Limit",
    "Result",
    "10 ± 1",
    "",
    "",
    "",
]


def odd_table(chance):
    width = chance.randint(1, 7)
    rows = [chance.choices(HEADERS, k=width) for _ in range(chance.choice((1, 1, 2)))]
    rows[0][chance.randrange(width)] = chance.choice(("Result", "Parameter", "Lead", "Reading"))
    kinds = [chance.sample(CELLS, 2) + CELLS[:2] * chance.randint(0, 3) for _ in range(width)]
    rows += [
        [chance.choice(kind) for kind in kinds][: chance.choice((9, 9, 9, 2))] for _ in range(chance.randint(0, 4))
    ]
    return "".join(";".join(row) + "\n" for row in rows)


def read(limits, **options):
    account = guardband.inspect("r.csv", limits=limits, lang="pl", **options)
    return account["count"], account["results"], account["errors"]


def check(seed):
    chance = random.Random(seed)
    text, limits = odd_table(chance), chance.choice((None, write("limits.csv", LIMITS)))
    write("r.csv", text)
    shutil.rmtree("layouts", ignore_errors=True)
    try:
        first = read(limits, save="ours")
    except GuardbandError as error:
        assert error.text("pl") and not {"unknown_key", "no_such_header", "not_in_wide"} & set(codes(error)), text
    else:
        assert read(limits) == first, text


@pytest.mark.parametrize("start", [0, 40])
def test_an_odd_table(start):
    for seed in range(start, start + 40):
        check(seed)
