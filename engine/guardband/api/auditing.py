"""Verifying what was recorded."""

from pathlib import Path
from typing import TYPE_CHECKING

from guardband.api.arguments import Name

if TYPE_CHECKING:
    from guardband.records.verification import Verification


def verify(record: Name, *, digest: str | None = None) -> "Verification":
    """Check a record's digests and decide its results again. `digest` is the one noted when it was written."""
    from guardband.records.verification import verify_record

    return verify_record(Path(record), digest)
