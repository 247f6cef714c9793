from django.urls import path

from . import first_start, second_factor, sign_in, views

urlpatterns = [
    path("setup/<token>/", first_start.setup, name="setup"),
    path("sign-in/", sign_in.sign_in, name="sign-in"),
    path("sign-out/", sign_in.sign_out, name="sign-out"),
    path("password/", sign_in.change_password, name="change-password"),
    path("password/<uidb64>/<token>/", sign_in.choose_password, name="choose-password"),
    path("second-factor/", second_factor.second_factor, name="second-factor"),
    path(
        "people/<int:person_id>/second-factor/",
        second_factor.remove_second_factor,
        name="second-factor-remove",
    ),
    path("laboratory/", views.laboratory, name="laboratory"),
    path("laboratory/edit/", views.edit_laboratory, name="laboratory-edit"),
    path("laboratory/logo", views.logo, name="laboratory-logo"),
    path("people/", views.people, name="people"),
    path("people/add/", views.edit_person, name="person-add"),
    path("people/<int:person_id>/", views.person, name="person"),
    path("people/<int:person_id>/edit/", views.edit_person, name="person-edit"),
    path("people/<int:person_id>/link/", views.show_password_link, name="person-password-link"),
    path("customers/", views.customers, name="customers"),
    path("customers/add/", views.edit_customer, name="customer-add"),
    path("customers/<int:customer_id>/", views.customer, name="customer"),
    path("customers/<int:customer_id>/edit/", views.edit_customer, name="customer-edit"),
]
