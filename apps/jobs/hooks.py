from apps.datasheets.record_checks import record_checks
from apps.datasheets.unexplained import freeze_reasons, warnings_are_explained
from apps.reports.content import content_steps
from apps.reports.guards import approval_guards

from . import panels  # noqa: F401 (the panels add themselves)
from .last_calibration import agrees_with_the_last_calibration

record_checks.add(70)(agrees_with_the_last_calibration)
approval_guards.add(30)(warnings_are_explained)
content_steps.add(5)(freeze_reasons)
