from apps.instruments.forms import change_guards
from apps.records.access import STAFF, Request, has_role
from apps.records.extensions import Hit, MenuEntry, navigation, searches
from apps.records.lists import first_matches

from .linking import stays_its_standard
from .models import Standard
from .views import STANDARD_SEARCH

navigation.add(60)(MenuEntry("Standards", "standards", STAFF))
navigation.add(30)(MenuEntry("Weight sets", "weight-sets", STAFF, "Laboratory"))
change_guards.add()(stays_its_standard)


@searches.add(50)
def find_standards(request: Request, words: str) -> tuple[str, list[Hit]]:
    if not has_role(request.user, STAFF):
        return "Standards", []
    found = first_matches(Standard.objects.all(), STANDARD_SEARCH, words)
    return "Standards", [Hit(s.code, s.description, s.get_absolute_url()) for s in found]
