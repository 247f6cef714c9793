"""Reading pages and PDFs as a browser and a person would."""

import io
from html.parser import HTMLParser

from django.urls import reverse
from pypdf import PdfReader


def pdf_pages(content):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(content)).pages]


def pdf_text(content):
    return " ".join(pdf_pages(content))


class _Controls(HTMLParser):
    def __init__(self):
        super().__init__()
        self.values, self.inside, self.open = {}, False, None

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        if tag == "form":
            self.inside = attributes.get("id") == "sheet"
        elif self.inside and tag in ("input", "select", "textarea") and "name" in attributes:
            self.values[attributes["name"]] = attributes.get("value") or ""
            self.open = (tag, attributes["name"])
        elif self.inside and tag == "option" and "selected" in attributes:
            self.values[self.open[1]] = attributes["value"] or ""

    def handle_data(self, data):
        if self.open and self.open[0] == "textarea":
            self.values[self.open[1]] += data

    def handle_endtag(self, tag):
        if tag == "textarea":
            self.open = None


def controls_of(client, sheet):
    """What the sheet's page would send if nothing were typed."""
    parser = _Controls()
    parser.feed(client.get(sheet.get_absolute_url()).text)
    return parser.values


def save(client, sheet, entries, **more):
    """Save as the page does, and bring `sheet` up to date."""
    body = {"entries": entries, "version": sheet.version} | more
    response = client.post(
        reverse("sheet-save", args=[sheet.pk]), body, content_type="application/json"
    )
    sheet.refresh_from_db()
    return response


def type_into(client, sheet, typed, **more):
    return save(client, sheet, sheet.entries | typed, **more)
