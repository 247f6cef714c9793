from django.conf import settings
from django.urls import include, path

urlpatterns = [path("", include(f"{app}.urls")) for app in settings.VOLCAL_APPS]

handler400 = "volcal_site.error_pages.bad_request"
handler500 = "volcal_site.error_pages.server_error"
