from apps.datasheets.drafts import after_save
from apps.datasheets.record_checks import record_checks
from apps.records.extensions import panels

from . import panels as shown
from .captures import follow_save
from .origins import captures_agree_with_the_sheet

after_save.add()(follow_save)
record_checks.add(60)(captures_agree_with_the_sheet)

panels["bench-tools"].add()(shown.controls)
panels["review"].add(20)(shown.origins_for_the_approver)
panels["sheet"].add(5)(shown.origins_of_a_locked_sheet)
panels["standard"].add(15)(shown.port_of_a_balance)
