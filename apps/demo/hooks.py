from django.template.loader import render_to_string

from apps.records.access import Request, Role
from apps.records.extensions import panels

from .views import is_demo


@panels["banner"].add()
def role_switch(request: Request, _: None) -> str:
    return (
        render_to_string("demo/banner.html", {"roles": Role}, request) if is_demo(request) else ""
    )


@panels["sign-in"].add()
def one_click_sign_in(request: Request, _: None) -> str:
    return (
        render_to_string("demo/sign_in.html", {"roles": Role}, request) if is_demo(request) else ""
    )
