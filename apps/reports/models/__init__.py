from .amendments import Addition, Amendment, Correction
from .issued import Report, ReportPart, ReportQuerySet, ReportState, Withdrawal
from .settings import Capability, ItemReporting, ReportSettings, SigningKey

__all__ = [
    "Addition",
    "Amendment",
    "Capability",
    "Correction",
    "ItemReporting",
    "Report",
    "ReportPart",
    "ReportQuerySet",
    "ReportSettings",
    "ReportState",
    "SigningKey",
    "Withdrawal",
]
