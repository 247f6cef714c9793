from .charts import ChartValue, CheckLink, ControlChart, CorrectiveAction, Limits, Statistic
from .doubts import Doubt
from .earlier import EarlierResult
from .impact import AffectedReport, ImpactAnalysis
from .reminders import Reminder
from .validation import Validation

__all__ = [
    "AffectedReport",
    "ChartValue",
    "CheckLink",
    "ControlChart",
    "CorrectiveAction",
    "Doubt",
    "EarlierResult",
    "ImpactAnalysis",
    "Limits",
    "Reminder",
    "Statistic",
    "Validation",
]
