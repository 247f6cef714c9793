"""The context from which a sheet's templates draw it, on a page or on paper."""

import datetime
from typing import Any

from .evaluation import Evaluation
from .models import DataSheet
from .picks import offer_standards


def sheet_context(sheet: DataSheet, evaluation: Evaluation, today: datetime.date) -> dict[str, Any]:
    offer_standards(evaluation.bound, evaluation.uses, sheet.test_date or today)
    return {
        "sheet": sheet,
        "evaluation": evaluation,
        "outcome": evaluation.outcome,
        "bound": evaluation.bound,
        "marks": evaluation.marks(),
        "computed": evaluation.computed(),
    }


def operators(sheet: DataSheet) -> list[str]:
    """Those who entered readings, and whoever submitted them."""
    people = {person.pk: person for person in sheet.editors.all()}
    if sheet.submitted_by:
        people = {sheet.submitted_by.pk: sheet.submitted_by} | people
    return [person.name for person in people.values()]
