"""A PAdES signature over the whole PDF."""

import io
import warnings
from functools import lru_cache

from asn1crypto import pem, x509
from cryptography.hazmat.primitives.asymmetric import ec, padding, rsa
from cryptography.hazmat.primitives.serialization import load_pem_private_key

from .keys import PrivateKey
from .models import SigningKey

with warnings.catch_warnings():
    warnings.filterwarnings("ignore", "DSA is deprecated")  # pyHanko imports it; no key here is DSA
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.sign import fields, signers
    from pyhanko.sign.general import get_pyca_cryptography_hash
    from pyhanko_certvalidator.registry import SimpleCertificateStore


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


def sign_pdf(pdf: bytes, key: SigningKey, reason: str) -> bytes:
    details = signers.PdfSignatureMetadata(
        field_name="Laboratory", subfilter=fields.SigSeedSubFilter.PADES, reason=reason
    )
    signer = _signer(key.private_key, key.certificates)
    signed = signers.sign_pdf(IncrementalPdfFileWriter(io.BytesIO(pdf)), details, signer)
    return bytes(signed.getvalue())
