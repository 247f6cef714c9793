from apps.datasheets.drafts import new_sheet_steps
from apps.datasheets.record_checks import record_checks, used_before_withdrawal
from apps.datasheets.workflow import after_submit
from apps.records.access import STAFF, Request, has_role
from apps.records.extensions import Hit, MenuEntry, navigation, searches
from apps.records.lists import first_matches
from apps.reports.approval import after_issue
from apps.reports.content import content_steps
from apps.reports.corrections import after_withdrawal
from apps.reports.guards import approval_guards
from apps.standards.correcting import after_correction

from . import panels  # noqa: F401 (the panels add themselves)
from .charts import charting, guarding
from .equipment import equipment_findings
from .histories.item_history import add_history_to_report
from .impacts import certificates
from .impacts.traceability import corrects_a_use_of
from .models import ControlChart
from .views.charts import CHART_SEARCH

MENU = "Assurance"

navigation.add(10)(MenuEntry("Control charts", "charts", STAFF, MENU))
navigation.add(20)(MenuEntry("Items that are due", "due-items", STAFF, MENU))
navigation.add(30)(MenuEntry("Impact analyses", "impacts", STAFF, MENU))
navigation.add(35)(MenuEntry("Reports to judge", "doubts", STAFF, MENU))
navigation.add(40)(MenuEntry("Software validation", "validations", STAFF, MENU))

new_sheet_steps.add()(guarding.take_process_deviation)
record_checks.add(60)(equipment_findings)
record_checks.add(61)(guarding.process_agrees_with_its_chart)
used_before_withdrawal.add()(corrects_a_use_of)
after_submit.add()(charting.land_submitted)
approval_guards.add(40)(guarding.process_is_in_control)
approval_guards.add(41)(guarding.checks_are_submitted)
content_steps.add(60)(add_history_to_report)
after_issue.add()(charting.land_corrections)
after_withdrawal.add()(charting.exclude_withdrawn)
after_correction.add()(certificates.follow_correction)
after_issue.add()(certificates.follow_amendment)
after_withdrawal.add()(certificates.follow_withdrawal)


@searches.add(60)
def find_charts(request: Request, words: str) -> tuple[str, list[Hit]]:
    if not has_role(request.user, STAFF):
        return "Control charts", []
    found = first_matches(ControlChart.objects.all(), CHART_SEARCH, words)
    return "Control charts", [
        Hit(chart.name, chart.get_statistic_display(), chart.get_absolute_url()) for chart in found
    ]
