"""Verifying what was recorded."""

from pathlib import Path
from typing import TYPE_CHECKING, Literal, overload

from guardband.api.arguments import Name, open_catalogue
from guardband.base.problems import refusal

if TYPE_CHECKING:
    from guardband.records.chain import RegisterVerification
    from guardband.records.verification import Verification


@overload
def verify(record: Name, *, digest: str | None = None) -> "Verification": ...
@overload
def verify(
    *, digest: str | None = None, register: Literal[True], workspace: Name | None = None
) -> "RegisterVerification": ...


def verify(
    record: Name | None = None, *, digest: str | None = None, register: bool = False, workspace: Name | None = None
) -> "Verification | RegisterVerification":
    """Check the digests of a record, or of the workspace's whole `register`, and decide the results again.

    `digest` is one that was noted elsewhere: the record's, or one that the register must hold.
    """
    from guardband.records.chain import verify_register
    from guardband.records.verification import verify_record

    if register == (record is not None):
        raise refusal("record.record_or_register")
    if record is None:
        return verify_register(open_catalogue(workspace).root, digest)
    return verify_record(Path(record), digest)
