"""The chain closes: a calibration of one of the laboratory's standards becomes its certificate."""

from collections.abc import Sequence

from apps.datasheets.models import DataSheet
from apps.standards.intervals import add_months
from apps.standards.models import Certificate, Standard

USUAL_INTERVAL_MONTHS = 12


def certify(sheets: Sequence[DataSheet], number: str, issuer: str) -> dict[int, Certificate]:
    """The new certificate, by the id of the sheet that it comes from, if there is one.

    That is the last sheet which gives all that the standard's kind needs. Sheets that give
    only a part, as a neck scale gives its division, add to it.
    """
    item = sheets[0].item
    standard = Standard.objects.filter(item=item).first()
    if standard is None:
        return {}
    needed = {declared.key for declared in standard.definition.values if declared.required}
    whole = [sheet for sheet in sheets if needed <= sheet.outcome["certificate"].keys()]
    if not whole:
        return {}
    source = whole[-1]
    values = dict(source.outcome["certificate"])
    for sheet in sheets:
        if sheet not in whole:
            values |= {k: v for k, v in sheet.outcome["certificate"].items() if k not in needed}
    assert source.test_date
    certificate = standard.certificates.create(
        number=number,
        issuer=issuer,
        date=source.test_date,
        due=add_months(source.test_date, item.interval_months or USUAL_INTERVAL_MONTHS),
        values=values,
        in_house=True,
    )
    return {source.pk: certificate}
