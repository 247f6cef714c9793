"""The whole certificate, from a report's content."""

from collections.abc import Iterator
from typing import Any

from lxml import etree

from .elements import Element, dcc, identification, listed, name, plain, statement, words
from .results import measurement_result

Content = dict[str, Any]

SCHEMA_VERSION = "3.3.0"
UNKNOWN_COUNTRY = "ZZ"  # ISO 3166 leaves this code to its users, and the schema needs one


def dcc_xml(content: Content) -> bytes:
    product, _, release = content["software"].partition(" ")
    laboratory = dcc("calibrationLaboratory", _contact("contact", content["laboratory"]))
    administration = dcc(
        "administrativeData",
        dcc("dccSoftware", dcc("software", name(product), dcc("release", release))),
        _core_data(content),
        dcc("items", _item(content)),
        laboratory,
        dcc("respPersons", *_people(content)),
        _contact("customer", content["customer"]),
        listed("statements", _statements(content)),
    )
    results = dcc("measurementResults", *map(measurement_result, content["parts"]))
    root = dcc("digitalCalibrationCertificate", administration, results)
    root.set("schemaVersion", SCHEMA_VERSION)
    return bytes(etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True))


def _core_data(content: Content) -> Element:
    job, dates = content["job"] or {}, [part["test_date"] for part in content["parts"]]
    references = [
        identification("calibrationLaboratory", "Test number", job.get("test_number")),
        identification("customer", "Purchase order", job.get("purchase_order")),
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
        identification("manufacturer", "Serial number", item["serial"] or "None"),
        identification("owner", "Property number", item["property_number"]),
    ]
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
    if accreditation := content["accreditation"]:
        yield statement("statement", "Accreditation", accreditation["statement"])
    measured = [p for p in content["parts"] if p["standards"] or p["unrecorded_standards"]]
    if measured and all(part["is_traceable"] for part in measured):
        yield statement("statement", "Traceability", content["traceability"])
    if content["due"]:
        text = "At the interval agreed with the customer."
        yield statement("statement", "Next calibration due", text, dcc("date", content["due"]))
    for text in content["statements"]:
        yield statement("statement", "Statement", text)
    yield statement("statement", "Verification", content["verify_url"])
