from django.apps import apps
from django.db.models.signals import post_migrate

from apps.datasheets.drafts import new_sheet_steps
from apps.datasheets.record_checks import record_checks
from apps.instruments.facts import class_sources
from apps.records.access import STAFF
from apps.records.extensions import MenuEntry, navigation, panels
from apps.reports.content import content_steps

from . import panels as shown
from . import report_sections, vessel_classes
from .inspections import inspection_allows
from .meter_history import add_meter_history
from .new_sheets import start_meter_test
from .shipped import add_shipped_tolerances
from .tolerances import tolerance_is_on_record

post_migrate.connect(add_shipped_tolerances, sender=apps.get_app_config("fieldwork"))

navigation.add(40)(MenuEntry("Tolerances", "tolerances", STAFF, "Laboratory"))

new_sheet_steps.add()(start_meter_test)
record_checks.add(5)(inspection_allows)
record_checks.add(50)(tolerance_is_on_record)
record_checks.add(51)(vessel_classes.class_is_confirmed)
class_sources.add()(vessel_classes.class_tolerances)

content_steps.add(10)(report_sections.add_site)
content_steps.add(11)(report_sections.add_origin_of_tolerance)
content_steps.add(11)(vessel_classes.add_origin_of_class)
content_steps.add(12)(report_sections.add_condition)
content_steps.add(13)(add_meter_history)

panels["home"].add(15)(shown.supervisors_queue)
panels["home"].add(8)(vessel_classes.classes_to_confirm)
panels["bench-notices"].add(8)(vessel_classes.classes_to_confirm)
panels["before-submitting"].add(8)(vessel_classes.classes_to_confirm)
panels["sheet-notices"].add(20)(shown.sheet_notices)
panels["sheet-notices"].add(30)(shown.decision_on_inspection)
panels["sheet-notices"].add(40)(shown.tolerance_choice)
panels["sheet"].add(20)(shown.photographs)
panels["item-notices"].add(20)(shown.item_notices)
panels["item"].add(70)(shown.vessel_tolerances)
panels["job-actions"].add(20)(shown.summary_button)
