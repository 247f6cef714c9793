"""What an approver should know about a report before it is frozen. None of it stops approval."""

import ipaddress
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings

from .content import TOLERANCE_SOURCE
from .scope import scope_notes

_LOCAL_NAMES = (".local", ".localdomain", ".lan", ".internal", ".intranet", ".home", ".home.arpa")


def cautions(content: dict[str, Any]) -> list[str]:
    notes = scope_notes(content)
    if any(_names_no_specification(content, part) for part in content["parts"]):
        notes.append(
            "The report gives a verdict, and names no specification for the tolerance. Enter the "
            "class, with its standard, in the item's record."
        )
    if not content["laboratory"]["country"]:
        notes.append(
            "The digital certificate will name no country, which PTB's checks refuse. Set it "
            "under Report settings."
        )
    if not content["is_sample"] and (reach := limited_reach(settings.PUBLIC_URL)):
        notes.append(
            f"The report's QR code will open {settings.PUBLIC_URL}, which works {reach} only, "
            "and can never be changed. For customers to check reports, start VolCal with "
            "VOLCAL_URL set to a public address."
        )
    return notes


def _names_no_specification(content: dict[str, Any], part: dict[str, Any]) -> bool:
    if not (part["outcome"]["verdict"] and part["sheet"].get("instrument", {}).get("tolerance")):
        return False
    titles = [section.get("title") for section in content["sections"]]
    titles += [condition["label"] for condition in part["conditions"]]
    is_supplied = any(f["label"] == "Tolerance" and f["supplied"] for f in content["item_facts"])
    return not (part["class_judged"] or is_supplied or TOLERANCE_SOURCE in titles)


def limited_reach(url: str) -> str:
    """
    >>> [limited_reach(f"https://{host}") for host in ("[::1]", "10.0.0.7:8000", "lab.example")]
    ['on this computer', "in the laboratory's own network", '']
    """
    host = (urlsplit(url).hostname or "").rstrip(".")
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        is_here = host.rpartition(".")[2] == "localhost"
        is_private = "." not in host or host.endswith(_LOCAL_NAMES)
    else:
        is_here, is_private = address.is_loopback or address.is_unspecified, not address.is_global
    return "on this computer" if is_here else "in the laboratory's own network" * is_private
