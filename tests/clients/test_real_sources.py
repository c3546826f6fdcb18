"""Real Django and real PocketBase make users, and export them with the manual's commands."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pyotp
import requests
from harness import PASSWORD, ROOT, free_port, serving
from hashes import OLD_PASSWORD
from test_import import EMAIL, log_in, log_in_with_totp, run_import

TOOLS = Path(sys.executable).parent
MANAGE = """
import sys
from django.conf import settings
from django.core.management import execute_from_command_line

settings.configure(
    SECRET_KEY="test",
    DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": "db"}},
    INSTALLED_APPS=["django.contrib.auth", "django.contrib.contenttypes", "django_otp",
                    "django_otp.plugins.otp_totp"],
)
execute_from_command_line(sys.argv)
"""
MAKE_USERS = f"""
from django.contrib.auth.models import Group, User

user = User.objects.create_user("moved", {EMAIL!r}, {OLD_PASSWORD!r}, first_name="Zoë")
user.is_staff = True
user.save()
user.groups.add(Group.objects.create(name="Editors"))
User.objects.create_user("gone", password={OLD_PASSWORD!r}, is_active=False)
User.objects.create_user("by-link", "link@example.com")
print(user.totpdevice_set.create(name="Phone", digits=8).config_url)
"""


def export_as_documented(source, folder):
    page = (ROOT / "docs/reference/import-sources.md").read_text()
    command = re.search(rf"```sh\n# {source}.*\n(.*)", page)[1]
    env = {"PATH": f"{TOOLS}:{os.environ['PATH']}"}
    subprocess.run(command, shell=True, cwd=folder, env=env, check=True)
    return (folder / "users.json").read_text()


def test_django(server, tmp_path):
    def manage(*arguments):
        command = [sys.executable, "manage.py", *arguments]
        return subprocess.check_output(command, cwd=tmp_path, text=True)

    (tmp_path / "manage.py").write_text(MANAGE)
    manage("migrate")
    phone = pyotp.parse_uri(manage("shell", "--no-imports", "--command", MAKE_USERS).strip())
    exports = [export_as_documented("Django", tmp_path), manage("dumpdata", "--natural-foreign")]
    for exported in exports:
        app = server.app()
        assert run_import(app, exported) == ("django", 3, [])
        user = log_in_with_totp(app, phone)
        assert (user["given_name"], user["roles"]) == ("Zoë", ["Editors", "staff"])
        inactive = {"username": "gone", "password": OLD_PASSWORD}
        refused = app.request("POST", "/v1/auth/users/login", **inactive).json()
        assert refused["error"]["code"] == "user_disabled"


def test_pocketbase(server, tmp_path):
    port, program = free_port(), [TOOLS / "pocketbase", "--dir", tmp_path / "pb_data"]
    admin = {"identity": "admin@example.com", "password": PASSWORD}
    subprocess.check_output([*program, "superuser", "upsert", *admin.values()])
    with serving([*program, "serve", "--http", f"127.0.0.1:{port}"], port):
        api = f"http://127.0.0.1:{port}/api/collections"
        token = requests.post(f"{api}/_superusers/auth-with-password", json=admin).json()["token"]
        as_admin = {"headers": {"Authorization": token}}
        passwords = {"password": OLD_PASSWORD, "passwordConfirm": OLD_PASSWORD}
        user = {"email": EMAIL, "name": "Zoë", "verified": True} | passwords
        made = requests.post(f"{api}/users/records", json=user, **as_admin).json()
        page = requests.get(f"{api}/users/records", **as_admin).text
    exported = export_as_documented("PocketBase", tmp_path)

    for files in ([exported], [page, exported]):
        app = server.app()
        reports = [run_import(app, text) for text in files]
        assert reports == [("pocketbase", 1, []), ("pocketbase", 0, [])][: len(files)]
        user = log_in(app)["user"]
        assert (user["external_id"], user["name"], user["email_verified"]) == (
            made["id"],
            "Zoë",
            True,
        )
