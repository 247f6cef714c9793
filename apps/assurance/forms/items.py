from apps.records.editing import QuantityField, RecordForm, SuggestingInput

from ..histories.item_history import item_history
from ..models import EarlierResult


class EarlierResultForm(RecordForm):
    value = QuantityField(label="Result", help_text="With its unit, as in 23092.07 in³.")
    expanded_uncertainty = QuantityField(
        checks={"positive": True, "difference": True},
        required=False,
        help_text="Without it there is no degree of equivalence.",
    )

    class Meta:
        model = EarlierResult
        fields = [
            *("date", "laboratory", "value", "expanded_uncertainty"),
            *("reference", "quantity", "voided"),
        ]

    def add_fields(self) -> None:
        names = [(history.table.caption, "") for history in item_history(self.instance.item)]
        self.fields["quantity"].widget = SuggestingInput(names)
        if self.instance.pk is None:
            del self.fields["voided"]
