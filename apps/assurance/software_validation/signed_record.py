"""Whether a report's frozen content is what its signature vouches for."""

import uuid
from collections.abc import Iterator
from typing import Any

from lxml import etree

from apps.reports.dcc.certificate import DIGEST, content_digest
from apps.reports.dcc.elements import NAMESPACES, dcc

Content = dict[str, Any]


def record_differences(content: Content, xml: bytes, token: uuid.UUID) -> Iterator[str]:
    """`xml` is known to be the one inside the signed PDF."""
    if str(token) not in content["verify_url"]:
        yield "The address of its public page is not the one that it prints."
    if not xml:
        return
    root = etree.fromstring(xml, etree.XMLParser(resolve_entities=False))

    def signed(path: str) -> list[str]:
        found: Any = root.xpath(f"dcc:administrativeData//{path}/text()", namespaces=NAMESPACES)
        return list(found)

    changed = [
        f"Its {name} was signed as {'; '.join(then) or 'nothing'}, and is {'; '.join(now)} now."
        for name, path, *values in _facts(content)
        if (then := signed(path)) != (now := _as_in_xml(values))
    ]
    yield from changed
    digest = signed(f"dcc:identification[@refType='{DIGEST}']/dcc:value")
    if not changed and digest not in ([], [content_digest(content)]):
        yield "Its frozen content is not the one that was signed."


def _as_in_xml(values: list[str]) -> list[str]:
    return [text for value in values if (text := dcc("text", value or "").text)]


def _facts(content: Content) -> Iterator[tuple[str, ...]]:
    """A name, its place in the XML, and its values. Reports of 1.0.0 have these and no digest."""
    dates, job = [part["test_date"] for part in content["parts"]], content["job"] or {}
    approver, item, amendment = content["approver"], content["item"], content["amendment"] or {}
    named, stated = "dcc:name/dcc:content", "dcc:statement[dcc:name/dcc:content='{}']/{}"
    identified = "dcc:identification[dcc:name/dcc:content='{}']/dcc:value"
    yield "number", "dcc:uniqueIdentifier", content["number"]
    yield "date of issue", "dcc:issueDate", content["issued"]
    yield "first date of test", "dcc:beginPerformanceDate", min(dates, default="")
    yield "last date of test", "dcc:endPerformanceDate", max(dates, default="")
    for party, tag in (
        ("laboratory", "calibrationLaboratory/dcc:contact"),
        ("customer", "customer"),
    ):
        yield party, f"dcc:{tag}/{named}", content[party]["name"]
        yield f"{party}'s address", f"dcc:{tag}//dcc:further/*", content[party]["address"]
    yield "approver", f"dcc:respPerson[dcc:mainSigner]/dcc:person/{named}", approver["name"]
    yield "approver's title", "dcc:respPerson[dcc:mainSigner]/dcc:description/*", approver["title"]
    tested = f"dcc:respPerson[not(dcc:mainSigner)]/dcc:person/{named}"
    yield "technician", tested, *content["technicians"]
    yield "item", f"dcc:item/{named}", item["description"]
    yield "maker", f"dcc:item/dcc:manufacturer/{named}", item["maker"]
    if item["serial"]:
        yield "serial number", identified.format("Serial number"), item["serial"]
    yield "test number", identified.format("Test number"), job.get("test_number", "")
    yield "purchase order", identified.format("Purchase order"), job.get("purchase_order", "")
    yield "earlier issue", "dcc:replacedUniqueIdentifier", amendment.get("replaces", "")
    reason = stated.format("Reason for the amendment", "dcc:declaration/*")
    yield "reason for the amendment", reason, amendment.get("reason", "")
    yield "due date", stated.format("Next calibration due", "dcc:date"), content["due"]
    yield (
        "public address",
        stated.format("Verification", "dcc:declaration/*"),
        content["verify_url"],
    )
