"""The laboratory's signing key: made at set-up, or taken from its own PKCS#12 file."""

import datetime
from collections.abc import Sequence

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from django.db import transaction
from django.utils import timezone

from apps.accounts.models import Laboratory
from apps.records.access import Refused, refuse_if

from .models import SigningKey

PrivateKey = rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey

NOTHING_SPENT = "Nothing was issued, and no number was spent."
MAX_PKCS12_BYTES = 100_000
MIN_RSA_BITS = 2048
MIN_CURVE_BITS = 256
_LIFE = datetime.timedelta(days=30 * 365)
_MAX_NAME_BYTES = 64  # X.509's limit on a common name


def current_key() -> SigningKey:
    return SigningKey.objects.first() or make_key(Laboratory.current().name)


def make_key(name: str) -> SigningKey:
    """A P-256 key with a self-signed certificate in the laboratory's name."""
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.datetime.now(datetime.UTC)
    short = name.encode()[:_MAX_NAME_BYTES].decode(errors="ignore")
    subject = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, short)])
    signs_documents = x509.KeyUsage(
        digital_signature=True,
        content_commitment=True,
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        key_cert_sign=False,
        crl_sign=False,
        encipher_only=False,
        decipher_only=False,
    )
    certificate = (
        x509.CertificateBuilder(subject, subject, key.public_key(), x509.random_serial_number())
        .not_valid_before(now - datetime.timedelta(days=1))
        .not_valid_after(now + _LIFE)
        .add_extension(signs_documents, critical=True)
        .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
        .sign(key, hashes.SHA256())
    )
    return _store(key, [certificate], made_here=True)


def import_key(file: bytes, password: str) -> SigningKey:
    try:
        key, certificate, chain = pkcs12.load_key_and_certificates(file, password.encode() or None)
    except (ValueError, UnsupportedAlgorithm):
        raise Refused("The password is wrong, or this is not a PKCS#12 file.") from None
    if key is None or certificate is None:
        raise Refused("The file has to hold both a private key and its certificate.")
    if not isinstance(key, PrivateKey):
        raise Refused("Use an RSA or an elliptic-curve (ECDSA) key.")
    refuse_if(
        _is_strong(key),
        is_in_date(certificate.not_valid_before_utc, certificate.not_valid_after_utc),
        _may_sign(certificate),
    )
    return _store(key, [certificate, *chain], made_here=False)


def is_in_date(start: datetime.datetime, end: datetime.datetime) -> str | None:
    if start <= timezone.now() <= end:
        return None
    return f"The signing certificate holds only from {start:%Y-%m-%d} to {end:%Y-%m-%d}."


def _is_strong(key: PrivateKey) -> str | None:
    least = MIN_RSA_BITS if isinstance(key, rsa.RSAPrivateKey) else MIN_CURVE_BITS
    return None if key.key_size >= least else f"The key has {key.key_size} bits, and needs {least}."


def _may_sign(certificate: x509.Certificate) -> str | None:
    try:
        usage = certificate.extensions.get_extension_for_class(x509.KeyUsage).value
    except x509.ExtensionNotFound:
        return None
    if usage.digital_signature or usage.content_commitment:
        return None
    return "The certificate's key usage does not allow signing documents."


@transaction.atomic
def _store(key: PrivateKey, chain: Sequence[x509.Certificate], *, made_here: bool) -> SigningKey:
    pem, own = serialization.Encoding.PEM, chain[0]
    private = key.private_bytes(
        pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    stored = SigningKey.objects.create(
        subject=own.subject.rfc4514_string(),
        fingerprint=own.fingerprint(hashes.SHA256()).hex(),
        valid_from=own.not_valid_before_utc,
        valid_until=own.not_valid_after_utc,
        made_here=made_here,
        certificates=b"".join(one.public_bytes(pem) for one in chain).decode(),
        private_key=private.decode(),
    )
    SigningKey.objects.filter(pk__lt=stored.pk).update(private_key="")
    return stored
