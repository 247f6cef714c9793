"""A PAdES signature over the whole PDF."""

import asyncio
import io
import warnings
from dataclasses import replace
from functools import lru_cache
from urllib.parse import urlsplit

import aiohttp
from asn1crypto import pem, x509
from cryptography.hazmat.primitives.asymmetric import ec, padding, rsa
from cryptography.hazmat.primitives.serialization import load_pem_private_key

from apps.records.access import Refused

from .keys import NOTHING_SPENT, PrivateKey
from .models import SigningKey

with warnings.catch_warnings():
    warnings.filterwarnings("ignore", "DSA is deprecated")  # pyHanko imports it; no key here is DSA
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.pdf_utils.reader import PdfFileReader
    from pyhanko.sign import fields, signers
    from pyhanko.sign.diff_analysis import ModificationLevel
    from pyhanko.sign.general import SigningError, get_pyca_cryptography_hash
    from pyhanko.sign.timestamps import HTTPTimeStamper, TimestampRequestError
    from pyhanko.sign.validation.generic_cms import validate_sig_integrity
    from pyhanko_certvalidator import ValidationContext
    from pyhanko_certvalidator.errors import PathError, ValidationError
    from pyhanko_certvalidator.fetchers.aiohttp_fetchers import AIOHttpFetcherBackend
    from pyhanko_certvalidator.registry import SimpleCertificateStore

SECONDS_FOR_A_SERVER = 10


class _LoadedSigner(signers.Signer):
    """pyHanko's SimpleSigner parses and checks its key anew for each signature."""

    def __init__(self, private_key: str, certificates: str) -> None:
        key = load_pem_private_key(private_key.encode(), None)
        assert isinstance(key, PrivateKey)
        self.key = key
        chain = [x509.Certificate.load(d) for *_, d in pem.unarmor(certificates.encode(), True)]
        registry = SimpleCertificateStore.from_certs(chain)
        super().__init__(signing_cert=chain[0], cert_registry=registry)

    async def async_sign_raw(
        self, data: bytes, digest_algorithm: str, dry_run: bool = False
    ) -> bytes:
        digest = get_pyca_cryptography_hash(digest_algorithm)
        if isinstance(self.key, rsa.RSAPrivateKey):
            return self.key.sign(data, padding.PKCS1v15(), digest)
        return self.key.sign(data, ec.ECDSA(digest))


_signer = lru_cache(maxsize=1)(_LoadedSigner)


def sign_pdf(pdf: bytes, key: SigningKey, reason: str, time_stamp_server: str = "") -> bytes:
    """With a server it is PAdES B-LTA: time-stamped, with all that validation needs inside."""
    details = signers.PdfSignatureMetadata(
        field_name="Laboratory", subfilter=fields.SigSeedSubFilter.PADES, reason=reason
    )
    signer = _signer(key.private_key, key.certificates)
    writer = IncrementalPdfFileWriter(io.BytesIO(pdf))
    if not time_stamp_server:
        return bytes(signers.sign_pdf(writer, details, signer).getvalue())
    try:
        return asyncio.run(_sign_to_last(writer, details, signer, time_stamp_server))
    except TimestampRequestError as error:
        cause = f"The time-stamp server {urlsplit(time_stamp_server).hostname} gave no time stamp"
        raise Refused(
            f"{cause}: {str(error.__cause__ or error) or 'it did not answer in time'}.",
            "Try again later, or have an administrator check it under Report settings.",
            NOTHING_SPENT,
        ) from error
    except (SigningError, ValidationError, PathError) as error:
        raise Refused(
            "The signing certificate or the time-stamp server's could not be validated, or "
            f"its revocation list could not be fetched: {error.__cause__ or error}",
            NOTHING_SPENT,
        ) from error


async def _sign_to_last(
    writer: IncrementalPdfFileWriter,
    details: signers.PdfSignatureMetadata,
    signer: _LoadedSigner,
    server: str,
) -> bytes:
    async with aiohttp.ClientSession(trust_env=True) as session:
        stamper = HTTPTimeStamper(server, session=session, timeout=SECONDS_FOR_A_SERVER)
        token = await stamper.async_dummy_response("sha256")
        known = [*signer.cert_registry, *(one.chosen for one in token["content"]["certificates"])]
        # Whom to trust is for the reader. Here each chain is followed as far as it is known.
        subjects = {one.subject.hashable for one in known}
        tops = [c for c in known if c.self_issued or c.issuer.hashable not in subjects]
        context = ValidationContext(
            trust_roots=tops,
            other_certs=known,
            allow_fetching=True,
            revocation_mode="hard-fail",
            fetcher_backend=AIOHttpFetcherBackend(session, SECONDS_FOR_A_SERVER),
        )
        lasting = replace(
            details,
            md_algorithm="sha256",
            embed_validation_info=True,
            validation_context=context,
            use_pades_lta=True,
            signer_key_usage=set(),  # checked when the key was installed
        )
        signed = await signers.async_sign_pdf(writer, lasting, signer, timestamper=stamper)
        return bytes(signed.getvalue())


def signer_of(pdf: bytes) -> str | None:
    """The SHA-256 fingerprint of the certificate whose signature holds for the whole file."""
    try:
        (own,) = PdfFileReader(io.BytesIO(pdf)).embedded_regular_signatures
        own.compute_integrity_info()
        digest = own.compute_digest()
        holds = all(validate_sig_integrity(own.signer_info, own.signer_cert, "data", digest))
    except Exception:  # a damaged file fails in as many ways as a parser has
        return None
    # Time stamps and validation data may follow the signature, and nothing else.
    later = getattr(own.diff_result, "modification_level", ModificationLevel.OTHER)
    is_whole = later in (ModificationLevel.NONE, ModificationLevel.LTA_UPDATES)
    return own.signer_cert.sha256.hex() if holds and is_whole else None
