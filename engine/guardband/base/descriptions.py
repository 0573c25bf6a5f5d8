"""The columns that describe a result or its sample: its method, its accreditation, where and when it was taken."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from guardband.base.names import fold
from guardband.base.vocabulary import meaning


class ResultStatus(NamedTuple):
    """Who answers for a result.

    `accredited` is None where nothing says. `unknown` is a text that was not understood. A result `is_unlisted` where
    the list of methods tells what is accredited, and says nothing of this one.
    """

    accredited: bool | None = None
    subcontracted: bool = False
    from_client: bool = False
    unknown: str = ""
    is_unlisted: bool = False


def described_by(header: str) -> str | None:
    """What a column with this header describes, such as `method` or `sampled_on`."""
    return meaning("descriptions", fold(header).strip(" :*"))


def status_in(cells: Mapping[str, str]) -> ResultStatus:
    """From the cells `accredited` and `subcontracted`. The first may hold several marks, as in `A, P`."""
    text = cells.get("accredited", "").strip(" -")
    whole = meaning("result_status", fold(text))
    said = {whole} if whole else {meaning("result_status", mark) for mark in re.findall(r"[^\s,;/()]+", fold(text))}
    is_unknown = None in said or {"accredited", "not_accredited"} <= said
    provider = fold(cells.get("subcontracted", "")).strip(" -")
    return ResultStatus(
        accredited=None if is_unknown or not said & {"accredited", "not_accredited"} else "accredited" in said,
        subcontracted="subcontracted" in said
        or (bool(provider) and meaning("result_status", provider) != "not_accredited"),
        from_client="from_client" in said,
        unknown=text if is_unknown else "",
    )
