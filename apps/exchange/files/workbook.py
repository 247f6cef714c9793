"""Tell workbooks apart by their content, whatever their names say."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from apps.records.access import Refused

from . import ods, xlsx
from .cells import Line, Reading
from .other_formats import HAS_A_PASSWORD, is_not_a_table, what_is_packed
from .packed import Archive

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_BARE_XLS = (b"\x09\x00\x04\x00", b"\x09\x02\x06\x00", b"\x09\x04\x06\x00", b"\x09\x08\x08\x00")


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND, *_BARE_XLS))


def workbook_readings(content: bytes) -> list[Reading]:
    """One for each worksheet that is not hidden."""
    is_packed = content.startswith(_ZIP)
    name = "workbook" if is_packed else "XLS workbook"
    with _reading_a(name):
        readings = _packed_readings(content) if is_packed else _xls_readings(content)
    return [replace(one, lines=partial(_guarded, one.lines, name)) for one in readings]


def _packed_readings(content: bytes) -> list[Reading]:
    archive = Archive(content)
    if b"opendocument.spreadsheet" in (archive.read("mimetype") if "mimetype" in archive else b""):
        manifest = "META-INF/manifest.xml"
        if manifest in archive and b"encryption-data" in archive.read(manifest):
            raise Refused(HAS_A_PASSWORD)
        return ods.Workbook(archive).readings
    if what := what_is_packed(archive.names, xlsx.main_part(archive)):
        raise is_not_a_table(what)
    return xlsx.Workbook(archive).readings


def _xls_readings(content: bytes) -> list[Reading]:
    from . import xls

    def has_stream(name: str) -> bool:
        return f"{name}\0".encode("utf-16-le") in content

    if has_stream("EncryptedPackage"):
        raise Refused(HAS_A_PASSWORD)
    for stream, what in (("WordDocument", "a Word document"), ("Current User", "a presentation")):
        if has_stream(stream) and not has_stream("Workbook"):
            raise is_not_a_table(what)
    return xls.Workbook(content).readings


def _guarded(lines: Callable[[], Iterator[Line]], name: str) -> Iterator[Line]:
    with _reading_a(name):
        yield from lines()


@contextmanager
def _reading_a(name: str) -> Iterator[None]:
    try:
        yield
    except Refused:
        raise
    except Exception as error:  # a damaged part can provoke any
        if "is encrypted" in str(error):
            raise Refused(HAS_A_PASSWORD) from error
        raise Refused(
            f"This {name} is damaged or incomplete. Open it and save it again."
        ) from error
