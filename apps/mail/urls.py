from django.urls import path

from . import password_views, views

urlpatterns = [
    path("forgot-password/", password_views.forgot_password, name="forgot-password"),
    path("people/<int:person_id>/invite/", password_views.invite_person, name="person-invite"),
    path(
        "customers/<int:customer_id>/invite/",
        password_views.invite_for_customer,
        name="customer-invite",
    ),
    path("outbox/", views.all_messages, name="mail-outbox"),
    path("outbox/<int:message_id>/", views.message, name="mail-message"),
    path("outbox/<int:message_id>/send/", views.send_again, name="mail-send-again"),
    path("outbox/<int:message_id>/cancel/", views.cancel, name="mail-cancel"),
]
