"""Many organizations and one with many members, against a tenth of both, on SQLite."""

import math
import random
import uuid
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from urllib.parse import urlencode

import people
from driver import Load, Outcome, get, post
from figures import Figures, Sizes, print_table
from keyward import Application, Keyward

REFRESH = "Refresh of a member"
CREATED = {"created_at": "2026-01-01T00:00:00Z"}
DATES = {**CREATED, "updated_at": "2026-01-01T00:00:00Z"}
# These are the same at both sizes. The first two are the most that an organization can have.
DOMAINS, SCIM_TOKENS, OWN_ORGANIZATIONS, GROUP_SIZE = 20, 5, 10, 10
MOST_INVITATIONS = ROWS_PER_LINE = 1000
# The number of the user who is an admin of the largest organization, and a member of others.
ADMIN = 0


def identifier(kind: int, number: int) -> str:
    return str(uuid.UUID(int=kind << 96 | number, version=4))


def user_id(number: int) -> str:
    return identifier(1, number)


def organization_id(number: int) -> str:
    return identifier(2, number)


def scim_user_id(number: int) -> str:
    return identifier(3, number)


def group_id(number: int) -> str:
    return identifier(4, number)


def organization(number: int) -> object:
    names = [f"d{n}.example.com" for n in range(1, DOMAINS)] + ["example.com"]
    proof = {"challenge": "unused", "auto_join": False, "verified_at": CREATED["created_at"]}
    return {
        "organization": {
            "id": organization_id(number),
            "name": f"Company {number}",
            "slug": f"company-{number}",
            "metadata": {},
            "group_roles": {},
            "domains": [{"domain": name, **proof} for name in names] if number == 0 else [],
            **dict.fromkeys(["require_mfa", "require_connection", "always_register"], False),
            **DATES,
        }
    }


def user(number: int) -> dict[str, object]:
    login = {"email": people.email(number), "password_hash": people.CHEAP_HASH}
    return {"id": user_id(number), "name": people.name(number), "email_verified": True, **login}


def member(number: int, role: str) -> object:
    return {"user_id": user_id(number), "roles": [role], "groups": [], "shown": True, **CREATED}


def scim_user(number: int) -> object:
    email = people.email(number)
    attributes = {"userName": email, "emails": [{"value": email, "primary": True}]}
    ids = {"id": scim_user_id(number), "user_id": user_id(number)}
    return {**ids, "email": email, "active": True, "attributes": attributes, **DATES}


def invitation(number: int) -> object:
    ends = {"expires_at": "2100-01-01T00:00:00Z"}
    return {"email": f"invited{number}@example.org", "roles": ["member"], **ends, **CREATED}


def parts(number: int, kind: str, rows: Sequence[object]) -> Iterator[object]:
    for start in range(0, len(rows), ROWS_PER_LINE):
        some = {kind: rows[start : start + ROWS_PER_LINE]}
        yield {"organization_part": {"organization_id": organization_id(number), "rows": some}}


def export(organizations: int, members: int) -> Iterator[object]:
    """Organization 0 has every user. Each of the others has one of them."""
    everyone, hundredth = range(members), max(1, members // 100)
    yield from map(organization, range(organizations))
    yield from map(user, everyone)
    yield from parts(0, "members", [member(n, "member" if n else "admin") for n in everyone])
    yield from parts(0, "invitations", [*map(invitation, range(hundredth)[:MOST_INVITATIONS])])
    groups = [{"id": group_id(n), "name": f"Team {n}", **DATES} for n in range(hundredth)]
    yield from parts(0, "scim_groups", groups)
    yield from parts(0, "scim_users", [*map(scim_user, everyone)])
    grouped = everyone[: hundredth * GROUP_SIZE]
    places = [(group_id(n // GROUP_SIZE), scim_user_id(n)) for n in grouped]
    yield from parts(0, "scim_group_members", places)
    for number in range(1, organizations):
        owner = ADMIN if number < OWN_ORGANIZATIONS else number % members
        yield from parts(number, "members", [member(owner, "owner")])


@dataclass
class Site:
    name: str
    keyward: Keyward
    application: Application
    members: int

    def sample(self, count: int) -> list[int]:
        return random.Random(0).sample(range(self.members), min(count, self.members))

    def sign_in_to_the_largest(self, count: int) -> None:
        keyward, application = self.keyward, self.application
        keyward.sign_in([(application, number) for number in self.sample(count)])
        route, largest = "organizations/switch", organization_id(0)
        switches = [
            application.call(route, refresh_token=session.refresh_token, organization_id=largest)
            for session in keyward.sessions
        ]
        replies = keyward.load(switches, "access_token").replies()
        for session, reply in zip(keyward.sessions, replies, strict=True):
            session.refresh_token = reply["data"]["tokens"]["refresh_token"]

    def lists(self) -> dict[str, Load]:
        keyward, application = self.keyward, self.application
        largest = f"/organizations/{organization_id(0)}"
        key = {"X-Application-Key": application.public_key}
        backend = application.backend()
        [login] = keyward.load([application.login(ADMIN)], "access_token").replies()
        admin = {**key, "Authorization": f"Bearer {login['data']['tokens']['access_token']}"}
        creations = [post(f"/v1{largest}/scim-tokens", backend, {})] * SCIM_TOKENS
        token = keyward.load(creations, '"token"').replies()[0]["data"]["token"]
        provider = {"Authorization": f"Bearer {token}"}
        scim = f"/apps/{application.slug}/scim/v2"
        filters = [{"filter": f'userName eq "{people.email(n)}"'} for n in self.sample(1000)]
        searches = [f"{scim}/Users?{urlencode(query)}" for query in filters]

        def load(headers: dict[str, str], expected: str, *paths: str) -> Load:
            requests = [get(path, headers) for path in paths]
            return replace(keyward.load(requests, expected), connections=1)

        return {
            "Organizations": load(backend, "company-", "/v1/organizations"),
            "Members, for the backend": load(backend, "@example.com", f"/v1{largest}/members"),
            "Members, for an admin": load(admin, "@example.com", f"/v1/auth{largest}/members"),
            "Invitations": load(backend, "@example.org", f"/v1{largest}/invitations"),
            "Domains": load(backend, "d1.example.com", f"/v1{largest}/domains"),
            "SCIM tokens": load(backend, "created_at", f"/v1{largest}/scim-tokens"),
            "A user's own organizations": load(admin, "company-", "/v1/auth/organizations"),
            "SCIM `/Users`": load(provider, "@example.com", f"{scim}/Users"),
            "SCIM `/Groups`": load(provider, '"members"', f"{scim}/Groups"),
            "SCIM `userName` filter": load(provider, "@example.com", *searches),
        }


def filled_site(name: str, folder: Path, organizations: int, members: int) -> Site:
    keyward = Keyward(folder / name.lower())
    application = keyward.create_application()
    keyward.import_lines(application, export(organizations, members), users=members)
    return Site(name, keyward, application, members)


def run(folder: Path, sizes: Sizes) -> None:
    large, small = [(sizes.organizations // by, sizes.members // by) for by in (1, 10)]
    sites = [filled_site("Large", folder, *large), filled_site("Small", folder, *small)]
    figures = Figures()
    with ExitStack() as running:
        for site in sites:
            running.enter_context(site.keyward.preparing())
            site.sign_in_to_the_largest(min(sizes.sessions, small[1]))
        lists = {site.name: site.lists() for site in sites}
        works = [REFRESH, *lists["Small"]]

        def send(site: Site, work: str) -> Callable[[float], Outcome]:
            if work == REFRESH:
                return partial(site.keyward.refresh, connections=1)
            return lists[site.name][work].send

        for work in works * sizes.rounds:
            senders = {site.name: send(site, work) for site in sites}
            figures.add_turns(work, senders, math.ceil(sizes.seconds), sizes.seconds / 5)

    headings = [
        f"{count:,} organizations, {members:,} members" for count, members in (large, small)
    ]
    rows = [figures.compared(work, "Large", "Small", " ms") for work in works]
    print_table(["Work", *headings, "Ratio"], rows)
