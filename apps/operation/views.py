from django.http import HttpResponse
from django.shortcuts import render

from apps import __version__
from apps.records.access import ADMINISTRATORS, Request, allow

from .status import all_matters


@allow(ADMINISTRATORS)
def status(request: Request) -> HttpResponse:
    context = {"matters": all_matters(request.get_host()), "version": __version__}
    return render(request, "operation/status.html", context)
