import datetime

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, ed25519, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from apps.records.access import Refused
from apps.records.models import Change
from apps.reports.keys import current_key, make_key
from apps.reports.models import Report, SigningKey

from .trust import assert_trustworthy, is_trusted

NOW = datetime.datetime.now(datetime.UTC)
AUTHORITY = ec.generate_private_key(ec.SECP256R1())
USAGES = (
    "digital_signature content_commitment key_encipherment data_encipherment key_agreement "
    "key_cert_sign crl_sign encipher_only decipher_only"
)


def certificate_of(key, name, usage="content_commitment", days=(-1, 365)):
    subject, issuer = (x509.Name.from_rfc4514_string(f"CN={n}") for n in (name, "Authority"))
    start, end = (NOW + datetime.timedelta(day) for day in days)
    return (
        x509.CertificateBuilder(issuer, subject, key.public_key(), x509.random_serial_number())
        .not_valid_before(start)
        .not_valid_after(end)
        .add_extension(x509.KeyUsage(**{u: u == usage for u in USAGES.split()}), critical=True)
        .add_extension(x509.BasicConstraints(key is AUTHORITY, None), critical=True)
        .sign(AUTHORITY, hashes.SHA256())
    )


ROOT = certificate_of(AUTHORITY, "Authority", "key_cert_sign")


def key_file(key=None, **options):
    key = key or ec.generate_private_key(ec.SECP384R1())
    locked = serialization.BestAvailableEncryption("sésame".encode())
    own = certificate_of(key, "Own Laboratory", **options)
    return pkcs12.serialize_key_and_certificates(b"lab", key, own, [ROOT], locked)


def install(client, file, password="sésame"):
    form = {"file": SimpleUploadedFile("lab.p12", file), "file_password": password}
    return client.post(reverse("signing-key"), form)


def test_the_key_from_set_up_signs_and_anyone_gets_its_certificate(lab, flask_sheet, client):
    (key,) = SigningKey.objects.all()
    report = lab.issue(flask_sheet)
    assert_trustworthy(report)
    url = reverse("signing-certificate", args=[key.fingerprint])
    assert url in client.get(reverse("report-verify", args=[report.token])).text
    downloaded = client.get(url).content
    assert b"PRIVATE" not in downloaded
    assert is_trusted(bytes(report.pdf), downloaded)
    assert not is_trusted(bytes(report.pdf), make_key(lab.laboratory.name).certificates.encode())
    assert client.get(url).content == downloaded


def test_the_laboratorys_own_key_signs_and_never_shows(lab, flask_sheet, client_of):
    client, first = client_of(lab.administrator), current_key()
    assert install(client, key_file(rsa.generate_private_key(65537, 2048))).status_code == 302
    report = lab.issue(flask_sheet)
    assert is_trusted(bytes(report.pdf), ROOT.public_bytes(serialization.Encoding.PEM))
    assert SigningKey.objects.get(pk=first.pk).private_key == ""
    changes = Change.objects.filter(table="reports_signingkey")
    assert changes.first() and "CN=Own Laboratory" in str(changes.last().changes)
    shown = str(list(Change.objects.values())) + client.get(reverse("report-settings")).text
    for secret in (first.private_key, current_key().private_key):
        assert secret.splitlines()[2] not in shown
    assert "sésame" not in shown


def test_a_key_that_cannot_serve_is_refused_with_its_cause(lab, client_of):
    client, before = client_of(lab.administrator), current_key()
    no_key = pkcs12.serialize_key_and_certificates(
        None, None, None, [ROOT], serialization.NoEncryption()
    )
    for file, password, cause in (
        (key_file(), "wrong", "The password is wrong"),
        (b"not a key", "", "not a PKCS#12 file"),
        (b"x" * 100_001, "", "at most 100 kB"),
        (no_key, "", "both a private key and its certificate"),
        (key_file(days=(-9, -2)), "sésame", "holds only from"),
        (key_file(usage="key_encipherment"), "sésame", "does not allow signing"),
        (key_file(rsa.generate_private_key(65537, 1024)), "sésame", "1024 bits"),
        (key_file(ed25519.Ed25519PrivateKey.generate()), "sésame", "Use an RSA or"),
    ):
        assert cause in install(client, file, password).text
    assert current_key() == before


def test_a_lapsed_certificate_stops_approval(lab, flask_sheet):
    SigningKey.objects.update(valid_until=NOW - datetime.timedelta(1))
    with pytest.raises(Refused, match="install another"):
        lab.issue(flask_sheet)
    assert not Report.objects.exists()


def test_a_long_name_in_any_letters_makes_a_key(lab):
    assert make_key("Ł" * 200).subject == "CN=" + "Ł" * 32
