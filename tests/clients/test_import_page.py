"""The dashboard's import in Chromium: preview, progress and report."""

import csv

import pytest
from browser import count_overflowing, inspect, press
from harness import PASSWORD, ROOT
from playwright.sync_api import expect
from test_dashboard import HOSTILE, OWNER, set_up

SAMPLES = ROOT / "tests/samples"


@pytest.fixture
def app(server, page):
    made = server.app()
    set_up(server, page)
    page.goto(f"{server.url}/dashboard/apps/acme/import")
    return made


def preview(page, *files):
    page.get_by_label("Files", exact=True).set_input_files(files)
    press(page, "Preview")


def users(app):
    return app.request("GET", "/v1/users").json()["data"]


def test_a_table_is_mapped_previewed_imported_and_reported(app, page, tmp_path):
    file = tmp_path / "users.csv"
    with file.open("w", encoding="cp1252", newline="") as text:
        rows = [
            ["E-Post", "Name", "is_suspended", HOSTILE[:40]],
            ["zoe@example.com", "Zoë", 1, "x"],
        ]
        csv.writer(text, delimiter=";").writerows([*rows, ["nonsense", "", 0, ""]])
    preview(page, file)
    expect(page.get_by_role("alert")).to_contain_text("email for it under “Columns”")
    page.get_by_label("Field for E-Post").select_option("E-Post=email")
    press(page, "Preview again")
    expect(page.get_by_role("alert")).to_contain_text("second factor: is_suspended")
    inspect(page, "import-question")
    page.get_by_label("Field for is_suspended").select_option("is_suspended=disabled")
    press(page, "Preview again")

    expect(page.get_by_role("status")).to_contain_text("1 to import")
    expect(page.get_by_role("status")).to_contain_text("windows-1252")
    expect(page.get_by_role("table", name="First users")).to_contain_text("Zoë")
    expect(page.get_by_role("table", name="Columns")).to_contain_text(HOSTILE[:40])
    assert users(app) == [] and page.locator("#result script, #result img").count() == 0
    inspect(page, "import-preview")
    page.set_viewport_size({"width": 375, "height": 800})
    assert count_overflowing(page) == 0
    inspect(page, "import-preview-narrow")
    page.set_viewport_size({"width": 1280, "height": 720})

    page.get_by_label("Field for Name").select_option("Name=ignore")
    expect(page.get_by_role("button", name="Import", exact=True)).to_be_disabled()
    page.get_by_label("Field for Name").select_option("")
    press(page, "Preview again")
    press(page, "Import")
    expect(page.get_by_role("status")).to_contain_text("1 imported")
    inspect(page, "import-report")
    assert [(user["name"], user["status"]) for user in users(app)] == [("Zoë", "disabled")]
    with page.expect_download() as download:
        page.get_by_role("link", name="Download report").click()
    with download.value.path().open(encoding="utf-8-sig", newline="") as report:
        outcomes = [(row["line"], row["outcome"]) for row in csv.DictReader(report)]
    assert outcomes == [("3", "failed"), ("", "note"), ("", "note"), ("", "total")]

    with page.expect_download() as download:
        press(page, "Download export")
    assert '"name":"Zoë"' in download.value.path().read_text()


def test_a_realm_is_chosen_and_several_files_merge(app, page, tmp_path):
    (tmp_path / "book.xls").write_bytes(b"\xd0\xcf\x11\xe0")
    preview(page, tmp_path / "book.xls")
    expect(page.get_by_role("alert")).to_contain_text("workbook")
    preview(page, SAMPLES / "keycloak-two-realms.json")
    page.get_by_label("Realm").first.select_option("shop")
    press(page, "Preview again")
    expect(page.get_by_role("status")).to_contain_text("2 to import")

    preview(page, *(SAMPLES / "auth0-two-files").iterdir())
    expect(page.get_by_role("status")).to_contain_text("2 to merge")
    inspect(page, "import-two-files")
    press(page, "Import")
    expect(page.get_by_role("status")).to_contain_text("2 merged")
    assert sorted(user["status"] for user in users(app)) == ["active", "disabled"]


def test_a_long_import_shows_its_progress_and_reports_every_row(app, page, tmp_path):
    file = tmp_path / "users.csv"
    file.write_text("email\n" + "".join(f"user{n}@example.com\nnonsense\n" for n in range(4000)))
    preview(page, file)
    expect(page.locator("#result")).to_contain_text("And 3000 more", timeout=60_000)
    press(page, "Import")
    expect(page.get_by_role("progressbar")).to_be_visible()
    expect(page.get_by_role("status")).to_contain_text("4000 imported", timeout=60_000)
    with page.expect_download() as download:
        page.get_by_role("link", name="Download report").click()
    assert download.value.path().read_text().count(",failed,") == 4000


@pytest.mark.parametrize("context_options", [{"java_script_enabled": False}])
def test_without_javascript_the_file_is_chosen_for_each_step(server, page):
    app = server.app()
    page.goto(server.printed(r"(http\S+/dashboard/setup\S+)"))
    page.get_by_label("Email").fill(OWNER)
    page.get_by_label("Password").fill(PASSWORD)
    press(page, "Create account")
    page.goto(f"{server.url}/dashboard/apps/acme/import")
    preview(page, SAMPLES / "apache.htpasswd")
    page.get_by_label("Files", exact=True).set_input_files(SAMPLES / "apache.htpasswd")
    press(page, "Import")
    expect(page.get_by_role("status")).to_contain_text("1 imported")
    assert [user["username"] for user in users(app)] == ["ines"]
