"""A signature with a one-year certificate, time-stamped by a server on the loopback address."""

import asyncio
import datetime
import io
import threading
from concurrent.futures import ThreadPoolExecutor
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from asn1crypto import keys, tsp
from asn1crypto import x509 as asn1_x509
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import (
    Encoding,
    NoEncryption,
    PrivateFormat,
    pkcs12,
)
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.ades.report import AdESPassed
from pyhanko.sign.timestamps import DummyTimeStamper
from pyhanko.sign.validation.ades import ades_lta_validation
from pyhanko.sign.validation.policy_decl import PdfSignatureValidationSpec, SignatureValidationSpec
from pyhanko_certvalidator.context import CertValidationPolicySpec
from pyhanko_certvalidator.ltv.types import ValidationTimingInfo
from pyhanko_certvalidator.policy_decl import CertRevTrustPolicy, RevocationCheckingPolicy
from pyhanko_certvalidator.registry import SimpleTrustManager

from apps.assurance.software_validation.replay import replay_reports
from apps.records.access import Refused
from apps.reports.keys import import_key
from apps.reports.models import Report, ReportSettings

from .test_signing import USAGES

NOW, DAY = datetime.datetime.now(datetime.UTC), datetime.timedelta(1)
AUTHORITY = ec.generate_private_key(ec.SECP256R1())
ISSUER = x509.Name.from_rfc4514_string("CN=Authority")


def certified(key, name, days, usages, *extensions):
    subject = x509.Name.from_rfc4514_string(f"CN={name}")
    builder = x509.CertificateBuilder(
        ISSUER, subject, key.public_key(), x509.random_serial_number(), NOW - DAY, NOW + days * DAY
    )
    usage = x509.KeyUsage(**{one: one in usages.split() for one in USAGES.split()})
    for extension in (usage, x509.BasicConstraints(key is AUTHORITY, None), *extensions):
        is_critical = not isinstance(extension, x509.CRLDistributionPoints)
        builder = builder.add_extension(extension, critical=is_critical)
    return builder.sign(AUTHORITY, hashes.SHA256())


def for_pyhanko(certificate):
    return asn1_x509.Certificate.load(certificate.public_bytes(Encoding.DER))


ROOT = certified(AUTHORITY, "Authority", 7000, "key_cert_sign crl_sign")


@pytest.fixture(scope="module")
def stamper():
    key = rsa.generate_private_key(65537, 2048)
    stamps = x509.ExtendedKeyUsage([x509.ExtendedKeyUsageOID.TIME_STAMPING])
    private = key.private_bytes(Encoding.DER, PrivateFormat.PKCS8, NoEncryption())
    own = for_pyhanko(certified(key, "Clock", 4000, "digital_signature", stamps))
    return DummyTimeStamper(own, keys.PrivateKeyInfo.load(private), [for_pyhanko(ROOT)])


@pytest.fixture
def server(lab, stamper, monkeypatch):
    """It gives time stamps and the revocation list. The laboratory's key names that list."""
    revoked = x509.CertificateRevocationListBuilder(ISSUER, NOW, NOW + 7 * DAY)

    class Answers(BaseHTTPRequestHandler):
        def do_GET(self):
            listed = revoked.sign(AUTHORITY, hashes.SHA256()).public_bytes(Encoding.DER)
            self.answer("application/pkix-crl", listed)

        def do_POST(self):
            asked = tsp.TimeStampReq.load(self.rfile.read(int(self.headers["Content-Length"])))
            self.answer("application/timestamp-reply", stamper.request_tsa_response(asked).dump())

        def answer(self, kind, body):
            self.send_response(200)
            self.send_header("Content-Type", kind)
            self.end_headers()
            self.wfile.write(body)

    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), Answers) as server:
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        server.url = f"http://127.0.0.1:{server.server_port}/"
        place = x509.DistributionPoint([x509.UniformResourceIdentifier(server.url)], *[None] * 3)
        key = ec.generate_private_key(ec.SECP256R1())
        usages = "digital_signature content_commitment"
        own = certified(key, "Laboratory", 365, usages, x509.CRLDistributionPoints([place]))
        import_key(
            pkcs12.serialize_key_and_certificates(b"k", key, own, [ROOT], NoEncryption()), ""
        )
        yield server
        server.shutdown()


def use(url):
    settings = ReportSettings.current()
    settings.time_stamp_server = url
    settings.save()


def is_valid_on_day(day, report):
    """By ETSI EN 319 102-1, from what the file holds. Nothing is fetched."""
    revocation = CertRevTrustPolicy(RevocationCheckingPolicy.from_legacy("hard-fail"))
    policy = CertValidationPolicySpec(SimpleTrustManager.build([for_pyhanko(ROOT)]), revocation)
    signature = PdfFileReader(io.BytesIO(bytes(report.pdf))).embedded_signatures[0]
    then = NOW + day * DAY
    validation = ades_lta_validation(
        signature,
        PdfSignatureValidationSpec(SignatureValidationSpec(policy)),
        ValidationTimingInfo(then, then, point_in_time_validation=True),
    )
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(asyncio.run, validation).result().ades_subindic == AdESPassed.OK


def test_a_stamped_report_outlasts_its_certificate(lab, flask_sheet, server):
    plain = lab.issue(flask_sheet)
    use(server.url)
    stamped = lab.amend(plain, "To try the time stamp")
    server.shutdown()
    assert is_valid_on_day(1, stamped) and is_valid_on_day(3000, stamped)
    assert not is_valid_on_day(366, plain)
    assert [one.differences for one in replay_reports()] == [[], []]


def test_a_server_that_is_away_spends_no_number(lab, flask_sheet, server):
    with HTTPServer(("127.0.0.1", 0), BaseHTTPRequestHandler) as closed:
        use(f"http://127.0.0.1:{closed.server_port}/")
    waiting = lab.submit(flask_sheet)
    with pytest.raises(Refused, match=r"127.0.0.1 gave no time stamp.*no number was spent"):
        lab.issue(waiting)
    assert not Report.objects.exists()
    use(server.url)
    assert lab.issue(waiting).sequence == 1
