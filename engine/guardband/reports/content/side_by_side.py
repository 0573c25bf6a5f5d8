"""The tables that have a row for each parameter, and a column for each of a few samples."""

from collections.abc import Iterator
from math import ceil
from typing import Any

from guardband.reports.content.result_table import text_table

Data = dict[str, Any]
_MOST_IN_A_TABLE = 4


def side_by_side(samples: list[Data], words: dict[str, str]) -> Iterator[Data]:
    """Results share a row only if their method, their unit and their limit are the same."""
    size = ceil(len(samples) / ceil(len(samples) / _MOST_IN_A_TABLE)) if samples else 1
    for start in range(0, len(samples), size):
        group = samples[start : start + size]
        rows: dict[tuple[str, str, str], dict[int, Data]] = {}
        for at, sample in enumerate(group):
            for result in sample["results"]:
                name = "; ".join(filter(None, (result["parameter"], result["method"], *result["shown"])))
                rows.setdefault((name, result["unit"], result["limit"]), {})[at] = _cell(result, words)
        titles = [words["parameter"], words["unit"], words["limit_short"], *(sample["name"] for sample in group)]
        yield text_table(
            titles, [[*key, *(cells.get(at, "–") for at in range(len(group)))] for key, cells in rows.items()]
        )


def _cell(result: Data, words: dict[str, str]) -> Data:
    """Any verdict but a pass is spelt out, as a copy may have no colours."""
    figures = " ".join(filter(None, (result["result"], result["uncertainty"])))
    corrected = result["corrected"] and f"{result['corrected_as']}: {result['corrected']}"
    more = [f"{words[name]}: {result[name]}" for name in ("acceptance", "conformity") if result.get(name)]
    return {
        "text": "; ".join(filter(None, (figures, corrected, *more, "" if result["passes"] else result["label"]))),
        "fill": result["verdict"],
        "marks": ", ".join(filter(None, (result["letter"], result["marks"]))),
    }
