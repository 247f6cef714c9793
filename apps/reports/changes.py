"""What an amendment changes: two reports' content, compared line by line."""

import json
from collections.abc import Collection, Iterator
from typing import Any

from apps.calculations.errors import place_of
from apps.calculations.outcomes.tables import k_text, result_name, value_text

from .stated import headline, reported_lists, reported_values, stated_outcome

Content = dict[str, Any]
# What identifies a line, its label, and its text.
Line = tuple[str, str, str]

# A report that moves to another customer does not tell them whose it was.
_CONFIDENTIAL = ("Customer", "Customer's address", "Purchase order")


def changes_between(old: Content, new: Content) -> list[dict[str, str]]:
    amendment = new.get("amendment") or {}
    was = {key: (label, text) for key, label, text in _lines(old)}
    now = {key: (label, text) for key, label, text in _lines(new, amendment.get("added", ()))}
    is_theirs = old["customer"]["id"] in (None, new["customer"]["id"])
    if not (is_theirs or amendment.get("same_customer")):
        for key in _CONFIDENTIAL:
            if was.get(key, ("", ""))[1] and was[key] != now.get(key):
                was[key] = (key, "Withheld: another customer's")
    changes = [
        {"what": label, "was": before, "now": after}
        for key, (label, _) in (now | {k: line for k, line in was.items() if k not in now}).items()
        if (before := was.get(key, ("", ""))[1]) != (after := now.get(key, ("", ""))[1])
    ]
    return changes + list(_section_changes(old, new))


def _lines(content: Content, added: Collection[int] = ()) -> Iterator[Line]:
    for part in content["parts"]:
        if part["sheet_id"] in added:
            title = filter(None, (part["outcome"]["procedure"]["title"], part["stage"].lower()))
            result = headline(stated_outcome(part), "As in this report")
            yield f"added {part['sheet_id']}", f"Added: {', '.join(title)}", result
    for index, part in enumerate(p for p in content["parts"] if p["sheet_id"] not in added):
        name = f"{part['stage'] or f'Part {index + 1}'}: " if len(content["parts"]) > 1 else ""
        for key, label, text in (*_results(part), *_circumstances(part)):
            yield f"{index}:{key}", name + label, text
        for path, text in _leaves(part["sheet"]):
            yield f"{index}:sheet.{path}", f"{name}Data sheet: {place_of(path)}", text
    for label, text in _head(content):
        yield label, label, text


def _head(content: Content) -> Iterator[tuple[str, str]]:
    for party in ("customer", "laboratory"):
        yield party.capitalize(), content[party]["name"]
        yield f"{party.capitalize()}'s address", ", ".join(content[party]["address"].splitlines())
    yield "Item", content["item"]["description"]
    for fact in (*content["item_facts"], *content["job_facts"]):
        if not fact["label"].startswith(("Seal", "Date of test")):  # each part gives its own
            yield fact["label"], fact["text"]
    supplied = (fact["label"] for fact in content["item_facts"] if fact["supplied"])
    yield "Marked as supplied by the customer", ", ".join(supplied)
    yield "Tested by", ", ".join(content["technicians"])
    accreditation = content["accreditation"]
    yield "Accreditation", (accreditation["statement"] or "The mark") if accreditation else ""
    yield "Statements", " ".join(content["statements"])
    yield "Statement of traceability", content["traceability"]
    pictures = (f"{one['caption']} (picture {one['file']})" for one in content["photographs"])
    yield "Photographs", "; ".join(pictures)
    yield "Appendix", "Readings and budget" if content["appendix"] else ""


def _results(part: Content) -> Iterator[Line]:
    outcome = stated_outcome(part)
    for path, result, _ in reported_values(outcome):
        texts = [value_text(shown) for shown in (result, *result.get("also", ()))]
        coverage = f" (k = {k_text(result['k'])})" if "uncertainty_text" in result else ""
        yield path, result_name(outcome, path), "; ".join(texts) + coverage
    for path, rows in reported_lists(outcome).items():
        for index, row in enumerate(rows):
            for key, cell in row.items():
                if isinstance(cell, str):
                    place = f"{path}.{index}.{key}"
                    yield place, place_of(place.removeprefix("results.")), cell
    yield "verdict", "Conformity", outcome["verdict"] or ""
    yield "decision", "Tolerance and decision rule", part["decision"]


def _circumstances(part: Content) -> Iterator[Line]:
    for condition in part["conditions"]:
        yield f"condition {condition['label']}", condition["label"], condition["text"]
    for standard in part["standards"]:
        label = f"Standard {standard['code']}"
        yield label, label, "{certificate}, by {issuer}, of {date}, due {due}".format_map(standard)


def _leaves(node: Any, path: str = "") -> Iterator[tuple[str, str]]:
    if isinstance(node, dict | list):
        for key, child in node.items() if isinstance(node, dict) else enumerate(node):
            yield from _leaves(child, f"{path}.{key}" if path else str(key))
    elif isinstance(node, bool):
        yield path, "yes" if node else "no"
    elif node is not None:
        yield path, str(node)


def _section_changes(old: Content, new: Content) -> Iterator[dict[str, str]]:
    """Another app's section is its own to show, so only the fact of a change is given."""
    was, now = _sections(old), _sections(new)
    for title in now | was:
        if was.get(title) != now.get(title):
            yield {
                "what": title,
                "was": f"As in report {old['number']}" if title in was else "",
                "now": "As in this report" if title in now else "",
            }


def _sections(content: Content) -> dict[str, str]:
    sections: dict[str, str] = {}
    for section in content["sections"]:
        title = section.get("title") or place_of(section["template"].split("/")[-1].split(".")[0])
        # An amendment's new number is no change, where a section cites the report itself.
        text = json.dumps(section, ensure_ascii=False).replace(content["number"], "")
        sections[title] = sections.get(title, "") + text
    return sections
