"""Certificates and keys that the tests make for themselves, and signing as another program would."""

import io
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import pkcs12
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import PdfSignatureMetadata, SimpleSigner, sign_pdf
from pyhanko.sign.fields import SigFieldSpec

PASSWORD = "żółte hasło"
_USES = ("digital_signature", "content_commitment", "key_encipherment", "data_encipherment", "key_agreement", "key_cert_sign", "crl_sign", "encipher_only", "decipher_only")  # fmt: skip


class Holder(NamedTuple):
    """`p12` and `pem` are files in the current folder."""

    key: object
    certificate: x509.Certificate
    p12: Path
    pem: Path


def holder(name="Quality manager", issuer=None, days=(-1, 30), use="content_commitment", key=None):
    """`days` are the first and the last of its validity, from today. Without an `issuer` it is self-signed."""
    key = key or ec.generate_private_key(ec.SECP256R1())
    subject = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, name)])
    first, last = (datetime.now(UTC) + timedelta(each) for each in days)
    issued_by = issuer.certificate.subject if issuer else subject
    certificate = (
        x509.CertificateBuilder(issued_by, subject, key.public_key(), x509.random_serial_number(), first, last)
        .add_extension(x509.BasicConstraints(use == "key_cert_sign", None), critical=True)
        .add_extension(x509.KeyUsage(**{each: each == use for each in _USES}), critical=True)
        .sign(issuer.key if issuer else key, hashes.SHA256())
    )
    made = Holder(key, certificate, *(Path(f"{certificate.serial_number:x}.{suffix}") for suffix in ("p12", "pem")))
    locked = serialization.BestAvailableEncryption(PASSWORD.encode())
    made.p12.write_bytes(pkcs12.serialize_key_and_certificates(None, key, certificate, None, locked))
    made.pem.write_bytes(certificate.public_bytes(serialization.Encoding.PEM))
    return made


def signed_elsewhere(pdf, by, box=None, change=lambda writer: None):
    """`box` is that of a visible stamp. `change` does something else to the document in the same step."""
    writer = IncrementalPdfFileWriter(io.BytesIO(pdf))
    change(writer)
    field, signer = f"Card{len(pdf)}", SimpleSigner.load_pkcs12(by.p12, passphrase=PASSWORD.encode())
    # Playwright runs an event loop in the tests' own thread.
    with ThreadPoolExecutor(1) as thread:
        how = {"signer": signer, "new_field_spec": SigFieldSpec(field, box=box)}
        return thread.submit(sign_pdf, writer, PdfSignatureMetadata(field), **how).result().getvalue()
