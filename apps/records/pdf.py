"""HTML to PDF. A document can reach the application's own styles and fonts, and nothing else."""

import atexit
import importlib.util
import os
import threading
from collections.abc import Callable
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from django.conf import settings
from django.template.loader import render_to_string
from django.utils.html import format_html

from .extensions import ExtensionPoint

# The first gives the laboratory's paper, which takes the place of Letter in every stylesheet.
paper_sizes = ExtensionPoint[Callable[[], str]]()

_RENDERING = threading.Lock()  # Pango's font map may serve one thread at a time


def _font_files() -> list[tuple[str, int, str, Path]]:
    text = Path(settings.FONT_FOLDER)
    matplotlib = importlib.util.find_spec("matplotlib")
    assert matplotlib and matplotlib.origin
    fallback = Path(matplotlib.origin).parent / "mpl-data/fonts/ttf"
    return [
        ("VolCal Text", 400, "normal", text / "SourceSansPro-Regular.ttf"),
        ("VolCal Text", 400, "italic", text / "SourceSansPro-It.ttf"),
        ("VolCal Text", 700, "normal", text / "SourceSansPro-Semibold.ttf"),
        ("VolCal Symbols", 400, "normal", fallback / "DejaVuSans.ttf"),
        ("VolCal Symbols", 700, "normal", fallback / "DejaVuSans-Bold.ttf"),
    ]


@cache
def _fonts() -> tuple[Any, Any]:
    from weasyprint import CSS
    from weasyprint.text.fonts import FontConfiguration

    faces = "".join(
        f"@font-face {{ font-family: '{family}'; font-weight: {weight}; font-style: {style};"
        f" src: url({path.as_uri()}) }}"
        for family, weight, style, path in _font_files()
    )
    configuration = FontConfiguration()
    return configuration, CSS(string=faces, font_config=configuration)


@cache
def _stylesheet(name: str, paper: str) -> Any:
    from weasyprint import CSS

    rules = (settings.BASE_DIR / "static/css" / name).read_text(encoding="utf-8")
    return CSS(string=rules.replace("size: Letter", f"size: {paper}"), font_config=_fonts()[0])


def _release_fonts() -> None:
    _stylesheet.cache_clear()
    _fonts.cache_clear()


# The fonts live in a temporary folder that goes with their owner, so no two processes share them.
os.register_at_fork(before=_release_fonts)
atexit.register(_release_fonts)


def html_to_pdf(html: str, *stylesheets: str, **options: Any) -> bytes:
    """`stylesheets` are in static/css and follow document.css. `options` are WeasyPrint's."""
    paper = next((size() for size in paper_sizes), "Letter")
    return _typeset(html, stylesheets, paper, options)


def _typeset(html: str, stylesheets: tuple[str, ...], paper: str, options: dict[str, Any]) -> bytes:
    from weasyprint import HTML
    from weasyprint.urls import URLFetcher

    with _RENDERING:
        configuration, faces = _fonts()
        document = HTML(string=html, url_fetcher=URLFetcher(allowed_protocols={"data"}))
        sheets = [faces, *(_stylesheet(name, paper) for name in ("document.css", *stylesheets))]
        return bytes(document.write_pdf(stylesheets=sheets, font_config=configuration, **options))


def render_pdf(template: str, context: dict[str, Any], *stylesheets: str, **options: Any) -> bytes:
    return html_to_pdf(render_to_string(template, context), *stylesheets, **options)


def unprintable(text: str) -> str:
    """The characters of `text` that no font on this computer has. They would print as boxes."""
    unusual = sorted(set(text) - _own_characters())
    return _without_a_glyph("".join(unusual)) if unusual else ""


@cache
def _own_characters() -> frozenset[str]:
    from fontTools.ttLib import TTFont

    codes = set(map(ord, "\t\n\r"))
    for _, weight, style, path in _font_files():
        if (weight, style) == (400, "normal"):
            with TTFont(path, lazy=True) as font:
                codes |= font.getBestCmap().keys()
    return frozenset(map(chr, codes))


@lru_cache(maxsize=64)
def _without_a_glyph(characters: str) -> str:
    """Only typesetting them shows which of the system's fonts Pango falls back on."""
    missing: set[int] = set()

    def note_missing(document: Any, pdf: Any) -> None:
        missing.update(code for font in document.fonts.values() for code in font.missing)

    _typeset(format_html("<p>{}", " ".join(characters)), (), "Letter", {"finisher": note_missing})
    return "".join(map(chr, sorted(missing)))
