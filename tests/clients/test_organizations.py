"""Organizations and roles in Chromium, on the hosted pages and in the dashboard."""

import jwt
import pytest
import requests
from browser import count_overflowing, follow, inspect, press
from harness import PASSWORD
from playwright.sync_api import expect
from provider import create, query_of, recording_site
from test_dashboard import confirm, set_up
from test_hosted import arrive, hosted, send, sign_in
from test_openid_connect import redeem, request_url

NEWCOMER = "grace@example.com"


@pytest.fixture
def app(server):
    return hosted(server, organization_creation="pages")


@pytest.fixture
def guest(chromium):
    tab = chromium.new_page()
    yield tab
    tab.close()


def person(app, name):
    fields = {"email": f"{name.lower()}@example.com", "email_verified": True, "name": name}
    return create(app, "users", password=PASSWORD, **fields)["user"]


def organization_of(app, owner, name):
    return create(app, "organizations", name=name, owner_id=owner["id"])


def row(page, text):
    return page.locator(".row", has_text=text)


def in_row(page, text, action):
    row(page, text).get_by_text(action, exact=True).first.click()


def invite(page, address):
    page.get_by_label("Email", exact=True).fill(address)
    press(page, "Send invitation")
    expect(row(page, address)).to_contain_text("Revoke")


def test_from_creating_an_organization_to_removing_a_member(server, app, page, guest):
    sign_in(page, app, person(app, "Ada"))
    follow(page, "Organizations")
    send(page, name="Initech")
    page.goto(f"{app.url}/account/organizations")
    in_row(page, "Initech", "Manage")
    invite(page, NEWCOMER)

    guest.goto(server.mailed_link(NEWCOMER, "invited to join Initech"))
    arrive(guest, "Join Initech", "organization-join-sign-up")
    send(guest, name="Grace Hopper", new_password=PASSWORD)
    guest.goto(f"{app.url}/account/organizations")
    expect(row(guest, "Initech")).to_contain_text("Member")
    expect(guest.get_by_role("link", name="Manage")).to_have_count(0)

    invite(page, "alan@example.com")
    in_row(page, NEWCOMER, "Roles")
    row(page, NEWCOMER).get_by_label("Admin").check()
    arrive(page, "Initech", "organization-members")
    press(page, "Save")
    expect(row(page, NEWCOMER).locator("small")).to_contain_text("Admin")
    guest.reload()
    expect(guest.get_by_role("link", name="Manage")).to_be_visible()

    in_row(page, NEWCOMER, "Remove")
    press(page, "Confirm")
    expect(row(page, NEWCOMER)).to_have_count(0)
    guest.reload()
    expect(guest.get_by_text("You are not in any organization.")).to_be_visible()


def test_a_user_accepts_an_invitation_and_switches(server, app, page):
    ada = person(app, "Ada")
    organization_of(app, ada, "Initech")
    for name in ("Globex", "Hooli"):
        other = create(app, "organizations", name=name)
        create(app, f"organizations/{other['id']}/invitations", email=ada["email"])

    page.goto(server.mailed_link(ada["email"], "invited to join Globex"))
    arrive(page, "Join Globex", "organization-join-sign-in")
    follow(page, "Sign in with that address")
    send(page, email=ada["email"], password=PASSWORD)
    arrive(page, "Join Globex", "organization-join-accept")
    press(page, "Accept")

    page.goto(f"{app.url}/account/organizations")
    for name in ("Initech", "Globex"):
        in_row(page, name, "Switch")
        expect(row(page, "Active")).to_contain_text(name)
    arrive(page, "Organizations", "organizations")
    in_row(page, "Hooli", "Decline")
    expect(row(page, "Hooli")).to_have_count(0)


def test_an_owner_adds_a_domain_and_makes_a_scim_token(app, page):
    ada = person(app, "Ada")
    initech = organization_of(app, ada, "Initech")
    sign_in(page, app, ada)
    page.goto(f"{app.url}/account/organizations/{initech['id']}")
    follow(page, "Domains and sign-in")
    send(page, domain="initech.example")
    expect(row(page, "initech.example")).to_contain_text("Add this TXT record")

    press(page, "New token")
    arrive(page, "Initech", "organization-sign-in")
    url, token = page.locator(".card", has_text="not shown again").locator("code").all_inner_texts()
    assert requests.get(f"{url}/Users", headers={"Authorization": f"Bearer {token}"}).ok
    follow(page, "Domains and sign-in")
    assert token not in page.content()

    follow(page, "Settings")
    arrive(page, "Initech", "organization-settings")


def test_a_clients_sign_in_asks_which_organization(app, page):
    ada = person(app, "Ada")
    organization_of(app, ada, "Initech")
    globex = organization_of(app, ada, "Globex")
    with recording_site() as site:
        client = create(app, "clients", name="Wiki", redirect_uris=[f"{site.url}/callback"])
        page.goto(request_url(app, client))
        send(page, email=ada["email"], password=PASSWORD)
        arrive(page, "Choose an organization", "organization-choice")
        page.get_by_role("button", name="Globex").click()
        page.wait_for_url(f"{site.url}/callback?*")
    tokens = redeem(app, client, query_of(page.url)["code"]).json()
    claims = jwt.decode(tokens["id_token"], options={"verify_signature": False})
    assert (claims["org_id"], claims["groups"]) == (globex["id"], ["globex:owner"])


def test_an_operator_manages_roles_and_organizations(server, app, page):
    def look(name):
        page.set_viewport_size({"width": 380, "height": 760})
        assert count_overflowing(page) == 0, f"{name} overflows"
        page.set_viewport_size({"width": 1280, "height": 760})
        inspect(page, name)

    ada = person(app, "Ada")
    set_up(server, page)
    page.wait_for_url(lambda url: "/setup" not in url)
    page.goto(f"{server.url}/dashboard/apps/{app.slug}/roles")
    look("roles")
    send(page, name="editor")
    page.goto(f"{server.url}/dashboard/apps/{app.slug}/roles")
    follow(page, "editor")
    look("role")

    follow(page, "Organizations")
    send(page, name="Initech")
    follow(page, "Organizations")
    look("organizations")
    follow(page, "Initech")
    page.get_by_label("Email", exact=True).fill(ada["email"])
    press(page, "Add an existing user at once")
    press(page, "Change roles")
    page.get_by_role("dialog").get_by_label("Roles, with").fill("admin editor")
    page.get_by_role("dialog").get_by_role("button", name="Change roles").click()
    expect(page.get_by_role("cell", name="admin, editor")).to_be_visible()
    page.get_by_label("Email", exact=True).fill(NEWCOMER)
    press(page, "Send invitation")
    server.take_mail(NEWCOMER, "invited to join Initech")
    look("organization-members")
    confirm(page, "Remove")
    expect(page.get_by_text("No members yet.")).to_be_visible()

    follow(page, "Domains and sign-in")
    send(page, domain="initech.example")
    press(page, "New token")
    look("organization-sign-in")
    page.get_by_label("Organization", exact=True).get_by_role("link", name="Settings").click()
    look("organization-settings")
