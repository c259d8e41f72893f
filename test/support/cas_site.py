"""django-cas-server under /cas on a loopback port. Usage: cas_site.py PORT FOLDER

FOLDER/people.json holds each user's attributes, and is read at every request. Any password but an empty one is right.
"""
import json
import sys
from pathlib import Path

import django
from django.conf import settings

port, folder = int(sys.argv[1]), Path(sys.argv[2])

settings.configure(
    SECRET_KEY="for tests",
    ALLOWED_HOSTS=["127.0.0.1", "localhost"],
    ROOT_URLCONF=__name__,
    STATIC_URL="/static/",
    USE_TZ=True,
    INSTALLED_APPS=[f"django.contrib.{app}" for app in ("auth", "contenttypes", "sessions", "messages")] + ["cas_server"],
    MIDDLEWARE=[
        "django.contrib.sessions.middleware.SessionMiddleware",
        "django.middleware.csrf.CsrfViewMiddleware",
        "django.contrib.messages.middleware.MessageMiddleware",
        "django.middleware.clickjacking.XFrameOptionsMiddleware",
    ],
    TEMPLATES=[{"BACKEND": "django.template.backends.django.DjangoTemplates", "APP_DIRS": True}],
    DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": folder / "cas.db"}},
    CAS_AUTH_CLASS=f"{__name__}.Person",
    # Left alone, it asks PyPI for its newest version and loads its styles from the internet.
    CAS_NEW_VERSION_HTML_WARNING=False,
    CAS_NEW_VERSION_EMAIL_WARNING=False,
    CAS_COMPONENT_URLS=dict.fromkeys(
        ("bootstrap3_css", "bootstrap3_js", "bootstrap4_css", "bootstrap4_js", "html5shiv", "respond", "jquery"), "data:,"
    ),
)
django.setup()

from cas_server.auth import AuthUser
from cas_server.models import ServicePattern
from django.core.management import call_command
from django.core.servers.basehttp import run
from django.core.wsgi import get_wsgi_application
from django.urls import include, path


class Person(AuthUser):
    def test_password(self, password):
        return self.attributs() is not None

    def attributs(self):
        return json.loads((folder / "people.json").read_text("utf-8")).get(self.username)


urlpatterns = [path("cas/", include("cas_server.urls", namespace="cas_server"))]

call_command("migrate", verbosity=0)
pattern = r"^http://127\.0\.0\.1:\d+/signin/cas/callback\?"
ServicePattern.objects.create(name="gatehouse", pattern=pattern, single_log_out=True).attributs.create(name="*")
run("127.0.0.1", port, get_wsgi_application(), threading=True)
