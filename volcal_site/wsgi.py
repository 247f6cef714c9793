import os

from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "volcal_site.settings")

application = get_wsgi_application()
# Load the views now: forked workers then share them, and the first request is as quick as any.
get_resolver().check()
