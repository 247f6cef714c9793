"""The whole certificate, from a report's content."""

import hashlib
import json
from collections.abc import Iterator
from typing import Any

from lxml import etree

from ..content import TOLERANCE_SOURCE
from .elements import Element, dcc, identification, listed, name, plain, software, statement, words
from .quantities import quantity, typed_value
from .results import measurement_result

Content = dict[str, Any]

SCHEMA_VERSION = "3.3.0"
UNKNOWN_COUNTRY = "ZZ"  # ISO 3166 leaves this code to its users, and the schema needs one
DIGEST = "volcal_recordDigest"
_VOCABULARIES = (
    ("basic", "The DKD's basic refTypes", "https://digilab.ptb.de/dkd/refType/vocab/"),
    ("volcal", "VolCal's refTypes, listed in its manual under Reports", "urn:volcal:refType"),
)


def dcc_xml(content: Content) -> bytes:
    laboratory = dcc("calibrationLaboratory", _contact("contact", content["laboratory"]))
    administration = dcc(
        "administrativeData",
        software("dccSoftware", content["software"]),
        dcc("refTypeDefinitions", *(_vocabulary(*one) for one in _VOCABULARIES)),
        _core_data(content),
        dcc("items", _item(content)),
        laboratory,
        dcc("respPersons", *_people(content)),
        _contact("customer", content["customer"]),
        listed("statements", _statements(content)),
    )
    parts, main = enumerate(content["parts"]), content.get("main_part", 0)
    results = dcc(
        "measurementResults", *(measurement_result(p, is_main=n == main) for n, p in parts)
    )
    root = dcc("digitalCalibrationCertificate", administration, results)
    root.set("schemaVersion", SCHEMA_VERSION)
    return bytes(etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True))


def content_digest(content: Content) -> str:
    """The signed PDF carries it in the XML, and so vouches for all that a page shows."""
    return hashlib.sha256(json.dumps(content, ensure_ascii=False).encode()).hexdigest()


def _vocabulary(namespace: str, title: str, link: str) -> Element:
    return dcc("refTypeDefinition", name(title), dcc("namespace", namespace), dcc("link", link))


def _core_data(content: Content) -> Element:
    job, dates = content["job"] or {}, [part["test_date"] for part in content["parts"]]
    references = [
        identification("calibrationLaboratory", "Test number", job.get("test_number")),
        identification("customer", "Purchase order", job.get("purchase_order"), "basic_orderNo"),
        identification(
            "calibrationLaboratory", "SHA-256 of the record", content_digest(content), DIGEST
        ),
    ]
    return dcc(
        "coreData",
        dcc("countryCodeISO3166_1", content["laboratory"]["country"] or UNKNOWN_COUNTRY),
        dcc("usedLangCodeISO639_1", "en"),
        dcc("mandatoryLangCodeISO639_1", "en"),
        dcc("uniqueIdentifier", content["number"]),
        listed("identifications", references),
        plain("receiptDate", "" if content["site"] else job.get("received")),
        dcc("beginPerformanceDate", min(dates)),
        dcc("endPerformanceDate", max(dates)),
        dcc("performanceLocation", "customer" if content["site"] else "laboratory"),
        dcc("issueDate", content["issued"]),
        *_replaced(content["amendment"]),
    )


def _replaced(amendment: Content | None) -> Iterator[Element]:
    if amendment:
        number = amendment["replaces"]
        yield dcc(
            "reportAmendedSubstituted",
            dcc("typeOfChange", "substituted"),
            dcc("replacedUniqueIdentifier", number),
        )
        yield dcc(
            "previousReport",
            words("referral", "The PDF of the report that this one replaces"),
            dcc("referralID", number),
            dcc("procedure", "SHA256"),
            dcc("value", amendment["replaces_sha256"]),
        )


def _item(content: Content) -> Element:
    item = content["item"]
    identifications = [
        identification("manufacturer", "Serial number", item["serial"], "basic_serialNo"),
        identification("owner", "Property number", item["property_number"]),
    ]
    if not (item["serial"] or item["property_number"]):  # the schema needs one
        identifications = [identification("other", "Identification", "None")]
    nominal = typed_value("Nominal value", item["nominal"])
    size = dcc("itemQuantity", *quantity(nominal), means="basic_nominalValue") if nominal else None
    facts = [
        f"{fact['label']}: {fact['text']}{' (supplied by the customer)' * fact['supplied']}"
        for fact in (*content["item_facts"], *content["job_facts"])
    ]
    return dcc(
        "item",
        name(item["description"]),
        words("description", *facts),
        dcc("manufacturer", name(item["maker"])) if item["maker"] else None,
        plain("model", item["model"]),
        listed("identifications", identifications),
        listed("itemQuantities", [size]),
    )


def _contact(tag: str, party: Content) -> Element:
    address = dcc("further", dcc("content", party["address"]))
    return dcc(tag, name(party["name"]), dcc("location", address))


def _people(content: Content) -> Iterator[Element]:
    approver = content["approver"]
    yield dcc(
        "respPerson",
        dcc("person", name(approver["name"])),
        words("description", approver["title"]),
        dcc("role", "Approved by"),
        dcc("mainSigner", "true"),
    )
    for technician in content["technicians"]:
        yield dcc("respPerson", dcc("person", name(technician)), dcc("role", "Tested by"))


def _statements(content: Content) -> Iterator[Element]:
    if content["is_sample"]:
        yield statement("statement", "Sample", "Sample data, not a real calibration.")
    if amendment := content["amendment"]:
        yield statement("statement", "Reason for the amendment", amendment["reason"])
    for text in content.get("other_side", ()):
        yield statement("statement", "Adjustment", text)
    for section in content["sections"]:
        if section.get("title") == TOLERANCE_SOURCE:
            yield statement("statement", TOLERANCE_SOURCE, " ".join(section["paragraphs"]))
    if content.get("units"):
        yield statement("statement", "Units", content["units"])
    if accreditation := content["accreditation"]:
        yield statement("statement", "Accreditation", accreditation["statement"])
    measured = [p for p in content["parts"] if p["standards"] or p["unrecorded_standards"]]
    if measured and all(part["is_traceable"] for part in measured):
        yield statement("statement", "Traceability", content["traceability"])
    if content["due"]:
        text, due = "At the interval agreed with the customer.", dcc("date", content["due"])
        yield statement("statement", "Next calibration due", text, due, means="basic_recalibration")
    for text in content["statements"]:
        yield statement("statement", "Statement", text)
    yield statement("statement", "Verification", content["verify_url"])
