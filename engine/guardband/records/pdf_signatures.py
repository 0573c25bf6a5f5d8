"""PAdES signatures, with pyHanko: signing a PDF with a key from a file, and checking those that a PDF has.

Nothing here uses the network or the system's certificates, so no revocation is seen and no time is proved.
"""

import asyncio
import io
import logging
import re
import warnings
from collections.abc import Coroutine, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, TypeVar

from asn1crypto import parser, pem, x509

from guardband.base.messages import Message
from guardband.base.problems import Place, Problem, refusal, warning
from guardband.base.storage import read_bytes, shown_path

with warnings.catch_warnings():
    # pyHanko imports an algorithm that is going out of use. That is nothing for a user to act on.
    warnings.filterwarnings("ignore", "DSA is deprecated")
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.pdf_utils.reader import PdfFileReader
    from pyhanko.sign import PdfSignatureMetadata, SimpleSigner, async_sign_pdf
    from pyhanko.sign.diff_analysis import ModificationLevel
    from pyhanko.sign.fields import SigSeedSubFilter
    from pyhanko.sign.validation import EmbeddedPdfSignature, async_validate_pdf_signature, async_validate_pdf_timestamp
    from pyhanko.sign.validation.settings import KeyUsageConstraints
    from pyhanko_certvalidator import ValidationContext

# What the libraries find is told in our own messages.
for _library in ("pyhanko", "pyhanko_certvalidator"):
    logging.getLogger(_library).addHandler(logging.NullHandler())
_LARGEST_KEY = 1 << 20
_FOR_SIGNING = {"digital_signature", "non_repudiation"}
_HARMLESS = (ModificationLevel.NONE, ModificationLevel.LTA_UPDATES, ModificationLevel.FORM_FILLING)
Value = TypeVar("Value")


@dataclass(frozen=True)
class Signature:
    """One signature on a PDF. `signer`, `issuer` and `fingerprint` (SHA-256) are its certificate's.

    `time` is by the signer's own clock. It is `intact` if it holds, and only signatures were added after it.
    It is `trusted` if it is intact, and its certificate is or was issued by one that the user gave.
    """

    signer: str
    issuer: str
    fingerprint: str
    time: datetime | None
    intact: bool
    trusted: bool


def _finished(work: Coroutine[Any, Any, Value]) -> Value:
    """In a thread of its own, as the caller's may run an event loop already: a notebook's does."""
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(asyncio.run, work).result()


def _name(name: x509.Name) -> str:
    parts = (name.native.get(each) for each in ("common_name", "organization_name"))
    return ", ".join(dict.fromkeys(str(part) for part in parts if part)) or str(name.human_friendly)


def _outside_validity(certificate: x509.Certificate, moment: datetime) -> Message | None:
    first, last = certificate.not_valid_before, certificate.not_valid_after
    facts = {"signer": _name(certificate.subject), "first": first.date(), "last": last.date(), "date": moment.date()}
    return None if first <= moment <= last else Message("signed.certificate_not_valid", **facts)


class SigningKey:
    """A PKCS#12 file that has been opened, and whose certificate may sign today."""

    def __init__(self, path: Path, password: str) -> None:
        self.place, content = Place(shown_path(path)), read_bytes(path, _LARGEST_KEY)
        try:
            self._signer = SimpleSigner.load_pkcs12_data(content, [], password.encode(errors="replace") or None)
        except (ValueError, AttributeError):  # The second, for a file that lacks the key or the certificate.
            raise refusal("signed.key_not_opened", self.place) from None
        certificate = self._signer.signing_cert
        self.signer = _name(certificate.subject)
        if fault := _outside_validity(certificate, datetime.now(UTC)):
            raise refusal(fault.key, self.place, **fault.arguments)
        if certificate.key_usage_value and not _FOR_SIGNING & certificate.key_usage_value.native:
            raise refusal("signed.not_for_signing", self.place, signer=self.signer)

    def sign(self, pdf: bytes) -> bytes:
        """The signature has no visible stamp, whose font would not be embedded as PDF/A demands."""
        how = PdfSignatureMetadata("Signature", subfilter=SigSeedSubFilter.PADES)
        signed = _finished(async_sign_pdf(IncrementalPdfFileWriter(io.BytesIO(pdf)), how, self._signer))
        content = bytes(signed.getvalue())
        if errors := [each for each in signatures_in(content)[1] if each.severity == "error"]:
            raise refusal("signed.not_signed_well", self.place, cause=errors[0].message)
        return content


def certificates_in(content: bytes, name: str) -> list[x509.Certificate]:
    """Those of a PEM or a DER file."""
    try:
        parts = [der for _, _, der in pem.unarmor(content, multiple=True)] if pem.detect(content) else [content]
        found = [x509.Certificate.load(der) for der in parts]
        if all(each.native for each in found):
            return found
    except (ValueError, TypeError, KeyError):
        pass
    raise refusal("signed.not_a_certificate", Place(name))


def certificates_at(paths: Iterable[Path]) -> list[x509.Certificate]:
    return [each for path in paths for each in certificates_in(read_bytes(path, _LARGEST_KEY), shown_path(path))]


def signatures_in(pdf: bytes, trusted: Sequence[x509.Certificate] = ()) -> tuple[list[Signature], list[Problem]]:
    """The signatures, oldest first, and what is wrong with them. One that is there but cannot be read is an error."""
    if not re.search(rb"/ByteRange|/AcroForm", pdf):
        return [], []
    try:
        reader = PdfFileReader(io.BytesIO(pdf))
        checked = [_checked(each, trusted) for each in reader.embedded_regular_signatures]
        places = {match[0] for match in re.finditer(rb"/ByteRange\s*\[[0-9\s]*", pdf)}
        held = len(checked) + sum(map(_stamp_holds, reader.embedded_timestamp_signatures))
        is_whole = len(places) == held and (not places or pdf.rstrip().endswith(b"%%EOF"))
    except Exception:  # A file that is damaged, or made to harm, can make the library raise anything.
        checked, is_whole = [], False
    problems = [problem for _, found in checked for problem in found]
    return [each for each, _ in checked], problems + ([] if is_whole else [Problem(Message("signed.damaged"))])


def _stamp_holds(time_stamp: EmbeddedPdfSignature) -> bool:
    status = _finished(async_validate_pdf_timestamp(time_stamp, ValidationContext(trust_roots=[]), skip_diff=True))
    return status.intact and status.valid


def _checked(embedded: EmbeddedPdfSignature, trusted: Sequence[x509.Certificate]) -> tuple[Signature, list[Problem]]:
    """A certificate is judged as it stood when it signed, so that a report can be checked after it has expired."""
    certificate, time, now = embedded.signer_cert, embedded.self_reported_timestamp, datetime.now(UTC)
    moment = time.astimezone(UTC) if time else now
    context = ValidationContext(trust_roots=list(trusted), moment=moment, allow_fetching=False)
    usage = KeyUsageConstraints(key_usage=_FOR_SIGNING if certificate.key_usage_value else None)
    status = _finished(async_validate_pdf_signature(embedded, context, context, key_usage_settings=usage))
    # The signature cannot cover the room that is left for it.
    padding = embedded.pkcs7_content[parser.peek(embedded.pkcs7_content) :]
    holds, signer = status.intact and status.valid and not any(padding), _name(certificate.subject)
    is_unchanged = status.modification_level in _HARMLESS and status.docmdp_ok is not False
    problems = []
    if not (holds and is_unchanged):
        problems.append(Problem(Message("signed.changed_since" if holds else "signed.broken", signer=signer)))
    elif fault := _outside_validity(certificate, moment):
        problems.append(Problem(fault))
    elif now > certificate.not_valid_after:
        problems.append(warning("signed.expired_since", signer=signer, last=certificate.not_valid_after.date()))
    intact = holds and is_unchanged
    names = (signer, _name(certificate.issuer), certificate.sha256.hex())
    return Signature(*names, time, intact, intact and status.trusted), problems
