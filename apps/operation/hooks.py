from django.template.loader import render_to_string

from apps.records.access import ADMINISTRATORS, Request, has_role
from apps.records.extensions import MenuEntry, navigation, panels

from .status import all_matters

navigation.add(85)(MenuEntry("System status", "system-status", ADMINISTRATORS, "Laboratory"))


@panels["home"].add(1)
def needs_attention(request: Request, _: None) -> str:
    if not has_role(request.user, ADMINISTRATORS):
        return ""
    troubles = [matter.trouble for matter in all_matters(request.get_host()) if matter.trouble]
    return render_to_string("operation/attention.html", {"troubles": troubles}) if troubles else ""
