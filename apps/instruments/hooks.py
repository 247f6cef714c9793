from django.template.loader import render_to_string

from apps.accounts.models import Customer
from apps.records.access import STAFF, Request, has_role
from apps.records.extensions import Hit, MenuEntry, navigation, panels, searches
from apps.records.lists import PAGE_SIZE, first_matches

from .forms import ItemForm
from .item_views import ITEM_SEARCH, form_guide
from .job_views import JOB_SEARCH
from .models import Item, Job

navigation.add(30)(MenuEntry("Jobs", "jobs", STAFF))
navigation.add(40)(MenuEntry("Items", "items", STAFF))


@searches.add(20)
def find_items(request: Request, words: str) -> tuple[str, list[Hit]]:
    if not has_role(request.user, STAFF):
        return "Items", []
    found = first_matches(Item.objects.select_related("customer"), ITEM_SEARCH, words)
    return "Items", [Hit(str(item), item.owner, item.get_absolute_url()) for item in found]


@searches.add(30)
def find_jobs(request: Request, words: str) -> tuple[str, list[Hit]]:
    if not has_role(request.user, STAFF):
        return "Jobs", []
    found = first_matches(Job.objects.select_related("customer"), JOB_SEARCH, words)
    return "Jobs", [Hit(str(job), str(job.customer or ""), job.get_absolute_url()) for job in found]


@panels["edit"].add()
def guide_to_the_item_form(request: Request, form: object) -> str:
    if not isinstance(form, ItemForm):
        return ""
    context = {"guide": form_guide() | {"is_new": not form.instance.pk}}
    return render_to_string("instruments/form_script.html", context)


def open_jobs(request: Request, _: None) -> str:
    """Public since 1.0.0. The home page shows each job's progress instead."""
    if not has_role(request.user, STAFF):
        return ""
    jobs = Job.objects.filter(shipped=None).select_related("customer")[:10]
    context = {"jobs": jobs, "heading": "Jobs in the laboratory"}
    return render_to_string("instruments/jobs_panel.html", context, request)


@panels["customer"].add(20)
def customers_jobs(request: Request, customer: Customer) -> str:
    context = {"jobs": customer.jobs.all()[:10], "heading": "Latest jobs", "customer": customer}
    return render_to_string("instruments/jobs_panel.html", context, request)


@panels["customer"].add(30)
def customers_items(request: Request, customer: Customer) -> str:
    context = {"items": customer.items.all()[:PAGE_SIZE], "customer": customer}
    return render_to_string("instruments/items_panel.html", context, request)
