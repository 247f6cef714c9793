from itertools import pairwise
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.template.loader import render_to_string
from django.utils.safestring import SafeString

from apps.calculations.uncertainty.conformity import limit_of
from apps.calculations.values.limits import exceeds
from apps.calculations.values.quantities import parse_quantity
from apps.calculations.values.units import Dimension
from apps.records.editing import QuantityField, RecordForm

from .limits import lines_for, tables_for
from .models import LimitTable, Piston

MAX_LINES = 30
_SPARE_LINES = 3
_HEADS = ("Up to and including", "Systematic error, ±", "Random error")
_POSITIVE = {"positive": True}


class LinesInput(forms.Widget):
    """A small table of text boxes, with spare lines."""

    def value_from_datadict(self, data: Any, files: Any, name: str) -> list[list[str]]:
        texts = [text.strip() for text in data.getlist(name)]
        lines = [[*texts[at : at + 3], "", ""][:3] for at in range(0, len(texts), 3)]
        return [line for line in lines if any(line)]

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        lines = [*(value or []), *[["", "", ""]] * _SPARE_LINES]
        rows = [list(zip(_HEADS, line, strict=True)) for line in lines]
        context = {"name": name, "heads": _HEADS, "rows": rows}
        return render_to_string("pipettes/lines_input.html", context)


class LimitTableForm(RecordForm):
    lines = forms.Field(
        widget=LinesInput,
        help_text="Each with its unit. A limit is a volume, or % of the item's nominal volume (in "
        "a band) or of the line's setting. A last band with no volume has no end. Save for more "
        "lines.",
    )

    class Meta:
        model = LimitTable
        fields = [
            *("name", "source", "apparatus", "channels", "volumes", "lines"),
            *("notes", "is_default", "retired"),
        ]

    def add_fields(self) -> None:
        self.confirmed = self.instance.fingerprint

    def clean_lines(self) -> list[list[str]]:
        typed = self.cleaned_data["lines"]
        if len(typed) > MAX_LINES:
            raise ValidationError(f"A table may have at most {MAX_LINES} lines.")
        lines = [self._read_line(number, line) for number, line in enumerate(typed, 1)]

        def end(line: list[str]) -> float:
            return parse_quantity(line[0]) if line[0] else 1e9

        lines.sort(key=end)
        for lower, higher in pairwise(lines):
            if not exceeds(end(higher), end(lower)):
                raise ValidationError(f"Two lines are for {higher[0] or 'no stated volume'}.")
        return lines

    def _read_line(self, number: int, line: list[str]) -> list[str]:
        volume = QuantityField(Dimension.VOLUME, checks=_POSITIVE, required=False)
        limit = QuantityField(Dimension.VOLUME, Dimension.RATIO, checks=_POSITIVE)
        volume.decimal_mark = limit.decimal_mark = self.request.laboratory.decimal_mark
        read = []
        for head, field, text in zip(_HEADS, (volume, limit, limit), line, strict=True):
            try:
                read.append(field.clean(text))
            except ValidationError as error:
                place = f"Line {number}, {head.lower().removesuffix(', ±')}"
                raise ValidationError(f"{place}: {error.messages[0]}") from None
        whole = parse_quantity(read[0] or "1 L")
        for text in read[1:]:
            if limit_of(parse_quantity(text), Dimension.VOLUME, whole) >= whole:
                raise ValidationError(f"Line {number}: {text} is the whole volume. Check its unit.")
        return read

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        is_of_a_model = data.get("volumes") == LimitTable.Volumes.SETTING
        if is_of_a_model and data.get("lines") and not data["lines"][-1][0]:
            self.add_error("lines", "Each line needs its setting. The highest is the nominal one.")
        if data.get("is_default") and (is_of_a_model or data.get("retired")):
            self.add_error("is_default", "Only a table of bands that is in use can be a default.")
        return data

    def save(self, commit: bool = True) -> LimitTable:
        table: LimitTable = self.instance
        if table.fingerprint != self.confirmed:
            table.confirmed_by = table.confirmed_on = None
        if table.is_default:
            rivals = LimitTable.objects.filter(apparatus=table.apparatus, is_default=True)
            if table.channels != LimitTable.Channels.ANY:
                rivals = rivals.filter(channels__in=(table.channels, LimitTable.Channels.ANY))
            rivals.exclude(pk=table.pk).update(is_default=False)
        super().save(commit)
        return table


class PistonForm(RecordForm):
    lowest_setting = QuantityField(
        Dimension.VOLUME,
        checks=_POSITIVE,
        required=False,
        help_text="As in 30 µL. It is tested if it is above a tenth of the nominal volume.",
    )

    class Meta:
        model = Piston
        fields = ["limits", "tip", "lowest_setting", "is_fixed"]

    def add_fields(self) -> None:
        item, chosen = self.instance.item, self.instance.limits
        offered = [*tables_for(item), *([chosen] if chosen and lines_for(chosen, item) else [])]
        self.fields["limits"] = forms.ModelChoiceField(
            LimitTable.objects.filter(pk__in=[table.pk for table in offered]),
            required=False,
            empty_label="None: reports give no verdict",
            help_text="A supervisor adds a maker's under Laboratory, Pipette limits.",
        )
        if item.kind != "piston-pipette":
            del self.fields["tip"]

    def clean(self) -> dict[str, Any]:
        data, nominal = self.cleaned_data, self.instance.item.nominal
        if lowest := data.get("lowest_setting"):
            if data.get("is_fixed"):
                self.add_error("lowest_setting", "A fixed volume has no lowest setting.")
            elif not exceeds(parse_quantity(nominal), parse_quantity(lowest)):
                self.add_error("lowest_setting", f"This has to be below the nominal {nominal}.")
        return data
