"""Signing in and out, and choosing a password: Django's views, with their access rules."""

from django.contrib.auth import views
from django.contrib.messages.views import SuccessMessageMixin
from django.urls import reverse_lazy

from apps.records.access import PUBLIC, SIGNED_IN, allow

from .second_factor import SignInForm


class _ChoosePassword(SuccessMessageMixin, views.PasswordResetConfirmView):
    template_name = "accounts/choose_password.html"
    success_url = reverse_lazy("sign-in")
    success_message = "Your password is set. Sign in with it."


class _ChangePassword(SuccessMessageMixin, views.PasswordChangeView):
    template_name = "records/edit.html"
    extra_context = {"title": "Change your password", "cancel": reverse_lazy("home")}
    success_url = reverse_lazy("home")
    success_message = "Your password is changed."


sign_in = allow(PUBLIC)(
    views.LoginView.as_view(template_name="accounts/sign_in.html", form_class=SignInForm)
)
sign_out = allow(PUBLIC)(views.LogoutView.as_view())
choose_password = allow(PUBLIC)(_ChoosePassword.as_view())
change_password = allow(SIGNED_IN)(_ChangePassword.as_view())
