from django.urls import path

from . import views
from .v1 import guarded_urls

urlpatterns = [
    path("api/v1/", guarded_urls()),
    path("tokens/", views.tokens, name="api-tokens"),
    path("tokens/<int:token_id>/revoke/", views.revoke, name="api-token-revoke"),
]
