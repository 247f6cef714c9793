"""Checks on an issued PDF, as its reader would make them."""

import io
import json

from asn1crypto import pem, x509
from lxml import etree
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import SignatureCoverageLevel, validate_pdf_signature
from pyhanko_certvalidator import ValidationContext
from pypdf import PdfReader

from apps.reports.models import SigningKey


def is_trusted(pdf, root_pem):
    """An appended edit leaves a signature intact, so it has to cover the whole file too."""
    (signature,) = PdfFileReader(io.BytesIO(pdf)).embedded_signatures
    root = x509.Certificate.load(pem.unarmor(root_pem)[2])
    status = validate_pdf_signature(signature, ValidationContext(trust_roots=[root]))
    is_pades = signature.sig_object["/SubFilter"] == "/ETSI.CAdES.detached"
    return is_pades and status.bottom_line and status.coverage == SignatureCoverageLevel.ENTIRE_FILE


def with_a_flipped_byte(pdf):
    at = pdf.index(b"stream\n") + 20
    return pdf[:at] + bytes([pdf[at] ^ 1]) + pdf[at + 1 :]


def with_an_appended_edit(pdf):
    writer, written = IncrementalPdfFileWriter(io.BytesIO(pdf)), io.BytesIO()
    text = generic.StreamObject(stream_data=b"0 0 200 200 re f")
    writer.add_stream_to_page(0, writer.add_object(text))
    writer.write(written)
    assert written.getvalue().startswith(pdf)
    return written.getvalue()


def fonts_of(pdf):
    pages = PdfReader(io.BytesIO(pdf)).pages
    return [font.get_object() for page in pages for font in page["/Resources"]["/Font"].values()]


def assert_trustworthy(report):
    """Signed, proof against edits, marked as PDF/A-3b, and carrying each of its files once."""
    pdf = bytes(report.pdf)
    root = SigningKey.objects.get(fingerprint=report.content["signed_by"]).certificates.encode()
    assert is_trusted(pdf, root)
    assert not is_trusted(with_a_flipped_byte(pdf), root)
    assert not is_trusted(with_an_appended_edit(pdf), root)

    reader = PdfReader(io.BytesIO(pdf))
    catalogue = reader.root_object
    metadata = etree.fromstring(catalogue["/Metadata"].get_data())
    marks = "//*[local-name()='{0}']/text() | //@*[local-name()='{0}']"
    assert [metadata.xpath(marks.format(name)) for name in ("part", "conformance")] == [
        ["3"],
        ["B"],
    ]
    assert "/DestOutputProfile" in catalogue["/OutputIntents"][0]
    assert not reader.is_encrypted and "/ID" in reader.trailer
    for font in fonts_of(pdf):
        assert {"/FontFile2", "/FontFile3"} & set(font["/DescendantFonts"][0]["/FontDescriptor"])

    sheets = [part["sheet"] for part in report.content["parts"]]
    relationships = [file.get_object()["/AFRelationship"] for file in catalogue["/AF"]]
    assert relationships == ["/Alternative", *["/Source"] * len(sheets)]
    xml, *attached = (file.content for file in reader.attachment_list)
    assert xml == bytes(report.xml)
    assert [json.loads(sheet) for sheet in attached] == sheets
