from typing import Any

import pgtrigger
from django.db import models

from apps.accounts.models import Person
from apps.datasheets.models import DataSheet
from apps.records.triggers import tracked
from apps.standards.models import Standard

from .protocols import PROTOCOLS, protocol_choices, usual_protocol

_BAUD_RATES = (300, 600, 1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200)
_AS_USUAL = "If blank, the protocol's usual one."


def _one_of(*numbers: int) -> "models.PositiveIntegerField[int | None, int | None]":
    choices = [(number, str(number)) for number in numbers]
    return models.PositiveIntegerField(choices=choices, null=True, blank=True, help_text=_AS_USUAL)


class Port(models.Model):
    """How a balance is spoken to. These have to be the settings in the balance's own menu."""

    standard = models.OneToOneField(Standard, models.PROTECT, related_name="port")
    protocol = models.CharField(max_length=20, choices=protocol_choices)
    baud_rate = _one_of(*_BAUD_RATES)
    data_bits = _one_of(7, 8)
    parity = models.CharField(
        max_length=4,
        choices=[(name, name.capitalize()) for name in ("none", "even", "odd")],
        blank=True,
        help_text=_AS_USUAL,
    )
    stop_bits = _one_of(1, 2)
    has_handshake = models.BooleanField("hardware handshake (RTS/CTS)", default=False)

    class Meta:
        verbose_name = "port of a balance"
        triggers = tracked(under=("standards_standard", "standard_id"))

    def __str__(self) -> str:
        return f"the port of {self.standard.code}"

    @classmethod
    def of(cls, standard: Standard) -> "Port":
        """Its record, or else an unsaved one with what is usual for its maker."""
        stored: Port | None = getattr(standard, "port", None)
        return stored or cls(standard=standard, protocol=usual_protocol(standard.maker))

    @property
    def options(self) -> dict[str, Any]:
        """As Web Serial's `open` takes them."""
        own = (self.baud_rate, self.data_bits, self.parity, self.stop_bits)
        names = ("baudRate", "dataBits", "parity", "stopBits")
        settings = zip(names, own, PROTOCOLS[self.protocol].usual_port, strict=True)
        flow = {"flowControl": "hardware" if self.has_handshake else "none"}
        return {name: stated or usual for name, stated, usual in settings} | flow

    @property
    def in_short(self) -> str:
        baud, data_bits, parity, stop_bits, _ = self.options.values()
        return f"{baud} baud, {data_bits}{parity[0].upper()}{stop_bits}"


class Capture(models.Model):
    """A reading that a balance sent to a cell. It stays, whatever becomes of the cell."""

    sheet = models.ForeignKey(DataSheet, models.PROTECT, related_name="captures")
    key = models.UUIDField()  # the browser's, so that sending it twice stores it once
    path = models.CharField(max_length=200)  # blank once its row is removed
    place = models.CharField("cell", max_length=300)
    reading = models.CharField(max_length=100)
    line = models.CharField("line that the balance sent", max_length=200)
    balance = models.ForeignKey(Standard, models.PROTECT, related_name="+")
    serial = models.CharField("serial number that it gave", max_length=100, blank=True)
    person = models.ForeignKey(Person, models.PROTECT, related_name="+")
    taken_at = models.DateTimeField("taken, by the browser's clock")
    replaced_by = models.CharField("replaced on the sheet by", max_length=100, blank=True)

    class Meta:
        ordering = ["taken_at", "id"]
        verbose_name = "reading from a balance"
        constraints = [models.UniqueConstraint(fields=["sheet", "key"], name="captured_once")]
        triggers = [
            *tracked(under=("datasheets_datasheet", "sheet_id"), ignore=["key", "path"]),
            pgtrigger.Protect(name="never_removed", operation=pgtrigger.Delete),
            pgtrigger.ReadOnly(name="as_it_was_sent", exclude=["path", "replaced_by"]),
        ]

    def __str__(self) -> str:
        return f"{self.place}: {self.reading}"
