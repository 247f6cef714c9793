"""A sheet file's bytes, as editors really save them, turned into a document."""

import json
from collections import Counter
from typing import Any

from ..errors import Problem, SheetError

MAX_SHEET_BYTES = 2_000_000
MAX_NESTING = 12


def read_sheet(content: bytes) -> Any:
    """The document in a sheet file. A worked example, which wraps its sheet, gives that sheet."""
    if len(content) > MAX_SHEET_BYTES:
        raise _refusal(f"A sheet file may have at most {MAX_SHEET_BYTES:,} bytes.")
    too_deep = f"A sheet may be nested at most {MAX_NESTING} levels deep."
    try:
        document = json.loads(_decode(content), object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        where = f"line {error.lineno}, column {error.colno}"
        raise _refusal(f"The file is not valid JSON at {where}: {error.msg}.") from None
    except RecursionError:
        raise _refusal(too_deep) from None
    except ValueError:
        raise _refusal("The file holds a number or a character that cannot be read.") from None
    if _is_deeper(document, MAX_NESTING):
        raise _refusal(too_deep)
    if isinstance(document, dict) and "sheet" in document and "expect" in document:
        return document["sheet"]
    return document


def _decode(content: bytes) -> str:
    try:
        return content.decode(json.detect_encoding(content))
    except UnicodeDecodeError:
        # °, ³ and µ have the same bytes in the Western code pages, and no unit is misread.
        return content.decode("cp1252")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    block = dict(pairs)
    if len(block) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise _refusal(f"The key “{key}” stands twice in one block. Keep one of them.")
    return block


def _is_deeper(node: Any, levels: int) -> bool:
    if not isinstance(node, dict | list):
        return False
    children = node.values() if isinstance(node, dict) else node
    return levels == 0 or any(_is_deeper(child, levels - 1) for child in children)


def _refusal(cause: str) -> SheetError:
    return SheetError(Problem("", cause))
