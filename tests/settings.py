import os

os.environ.setdefault("VOLCAL_SECRET_KEY", "a key for the tests alone")
os.environ.pop("DATABASE_URL", None)  # the tests bring their own Postgres
os.environ.pop("VOLCAL_DEMO", None)

from volcal_site.pango import provide_pango
from volcal_site.settings import *  # noqa: F403

provide_pango()

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # saves each test client a scan of the static files
