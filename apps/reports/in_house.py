"""The chain closes: a calibration of one of the laboratory's standards becomes its certificate."""

import datetime

from apps.datasheets.forms.blocks import STAGES
from apps.standards.intervals import add_months
from apps.standards.models import Certificate, Standard

from .models import Report
from .stated import stated_outcome

USUAL_INTERVAL_MONTHS = 12
_AS_FOUND, _AS_LEFT = (dict(STAGES)[key] for key in ("as-found", "as-left"))


def certify(report: Report) -> dict[int, Certificate]:
    """The new certificate, by the position of the part that it comes from, if there is one.

    That is the as-left part, or else the last which gives all that the standard's kind needs. An
    as-found part never is: the standard was adjusted after it. Parts that give only some of the
    values, as a neck scale gives its division, add to it.
    """
    standard = Standard.objects.filter(item=report.item).first()
    if standard is None:
        return {}
    needed = {declared.key for declared in standard.definition.values if declared.required}
    parts = report.content["parts"]
    given = [stated_outcome(part)["certificate"] for part in parts]
    whole = [position for position, values in enumerate(given) if needed <= values.keys()]
    holding = [position for position in whole if parts[position]["stage"] != _AS_FOUND]
    if not holding:
        return {}
    source = next((p for p in reversed(holding) if parts[p]["stage"] == _AS_LEFT), holding[-1])
    values = dict(given[source])
    for position, more in enumerate(given):
        if position not in whole:
            values |= {key: value for key, value in more.items() if key not in needed}
    date = datetime.date.fromisoformat(parts[source]["test_date"])
    certificate = standard.certificates.create(
        number=report.number,
        issuer=report.content["laboratory"]["name"],
        date=date,
        due=add_months(date, report.item.interval_months or USUAL_INTERVAL_MONTHS),
        values=values,
        in_house=True,
    )
    return {source: certificate}


def void_certificates(report: Report, reason: str) -> None:
    Certificate.objects.filter(source__report=report, voided="").update(voided=reason)
