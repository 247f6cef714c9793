from typing import Any

from django import forms

from apps.calculations.values.quantities import parse_quantity
from apps.instruments.kinds import ITEM_KINDS
from apps.records.editing import QuantityField, RecordForm

from .models import Revision


class ScopeForm(RecordForm):
    """What a revision says besides its values. It is read, and never saved."""

    kinds = forms.MultipleChoiceField(label="Kinds of item", widget=forms.CheckboxSelectMultiple)
    lowest = QuantityField(
        checks={"positive": True}, label="Smallest nominal value", required=False
    )
    highest = QuantityField(
        checks={"positive": True}, label="Largest nominal value", required=False
    )

    class Meta:
        model = Revision
        fields = ["name", "kinds", "lowest", "highest", "basis", "notes"]
        help_texts = {"basis": "If blank, either."}

    def add_fields(self) -> None:
        kinds = self.instance.set_up.form.item_kinds
        self.fields["kinds"].choices = [(k, ITEM_KINDS[k].label) for k in kinds]  # type: ignore[attr-defined]

    def clean(self) -> dict[str, Any]:
        super().clean()
        data = self.cleaned_data
        dimensions = {ITEM_KINDS[kind].nominal for kind in data.get("kinds", ())}
        ends = []
        for name in filter(data.get, ("lowest", "highest")):
            try:
                ends.append(parse_quantity(data[name], *dimensions))
            except ValueError as error:
                self.add_error(name, str(error))
        if len(ends) == 2 and (ends[0].dimension is not ends[1].dimension or ends[0] > ends[1]):
            self.add_error("highest", "This has to be at least the smallest value.")
        return data
