"""A large Keyward database against a small one, on SQLite."""

import http.client
import random
from contextlib import ExitStack
from dataclasses import dataclass, replace
from pathlib import Path
from urllib.parse import urlencode

import people
from comparison import AFTER, CHECK, LOGIN
from driver import Load, get, post
from figures import Figures, Sizes, print_table
from keyward import NO_RATE_LIMITS, Application, Keyward
from process import in_random_order

OPERATOR = "operator@example.org"
START_UP = "Start-up"


@dataclass
class Site:
    name: str
    keyward: Keyward
    # Each with the numbers of its users.
    ordinary: tuple[Application, range]
    largest: tuple[Application, range]

    def pages(self) -> dict[str, Load]:
        cookie = {"Cookie": self.dashboard_cookie()}

        def load(paths: list[str], expected: str) -> Load:
            requests = [get(f"/dashboard{path}", cookie) for path in paths]
            return replace(self.keyward.load(requests, expected), connections=1)

        def search(application: Application, numbers: range) -> Load:
            some = random.Random(0).sample(numbers, min(len(numbers), 1000))
            paths = [f"/apps/{application.slug}/users?q={people.email(n)[:12]}" for n in some]
            return load(paths, "@example.com</a>")

        largest = f"/apps/{self.largest[0].slug}"
        return {
            "List of applications": load([""], "/dashboard/apps/"),
            "List of users": load([f"{largest}/users"], "@example.com</a>"),
            "Audit log": load([f"{largest}/events"], 'title="user.login"'),
            "User search, application of ordinary size": search(*self.ordinary),
            "User search, largest application": search(*self.largest),
            "Overview, largest application": load([largest], "MFA adoption"),
        }

    def dashboard_cookie(self) -> str:
        connection = http.client.HTTPConnection(self.keyward.nodes[0].address)
        form = urlencode({"email": OPERATOR, "password": people.PASSWORD})
        media_type = {"Content-Type": "application/x-www-form-urlencoded"}
        connection.request("POST", "/dashboard/login", form, media_type)
        cookie = connection.getresponse().headers["Set-Cookie"]
        connection.close()
        return cookie.split(";")[0]


def small_site(folder: Path, sizes: Sizes) -> Site:
    keyward = Keyward(folder)
    ordinary = (keyward.create_application(), range(sizes.sessions))
    keyward.add_users(*ordinary)
    keyward.run("operator", "create", OPERATOR, "--password-stdin", typed=people.PASSWORD)
    with keyward.preparing():
        keyward.sign_in([(ordinary[0], number) for number in ordinary[1]])
    return Site("Small", keyward, ordinary, ordinary)


def large_site(folder: Path, sizes: Sizes) -> Site:
    """The small site, many applications of one signed-in user, and one with all other users."""
    site = small_site(folder, sizes)
    keyward, others = site.keyward, sizes.applications - 2
    largest = (keyward.create_application(), range(sizes.users - sizes.sessions - others))
    keyward.add_users(*largest)
    bearer = {"Authorization": f"Bearer {keyward.run('operator', 'token', OPERATOR).strip()}"}
    bodies = [{"name": f"App {number}", "settings": NO_RATE_LIMITS} for number in range(others)]
    with keyward.preparing():
        creations = [post("/v1/applications", bearer, body) for body in bodies]
        created = [reply["data"] for reply in keyward.load(creations, "secret_key").replies()]
        keys = [Application(new["slug"], new["public_key"], new["secret_key"]) for new in created]
        keyward.sign_in([(application, 0) for application in keys], route="register")
        some = random.Random(0).sample(largest[1], sizes.applications)
        keyward.sign_in([(largest[0], number) for number in some])
    return replace(site, name="Large", largest=largest)


def one_round(sites: list[Site], seconds: float, figures: Figures) -> dict[str, str]:
    """Returns the unit of each figure."""
    for site in sites:
        figures.add(site.name, START_UP, site.keyward.nodes[0].start_up_millis)
        site.keyward.checks().send()
    for what, load in {CHECK: Keyward.checks, LOGIN: Keyward.logins}.items():
        for site in in_random_order(sites, seconds / 5):
            figures.add_run(site.name, what, load(site.keyward).send(seconds))
    pages = {site.name: site.pages() for site in sites}
    for page in pages["Small"]:
        for name, loads in in_random_order(pages.items(), 0):
            figures.add(name, page, 1000 / loads[page].send(seconds / 5).rate)
    for site in sites:
        figures.add(site.name, AFTER, site.keyward.nodes[0].megabytes())
    times = dict.fromkeys([START_UP, *pages["Small"]], " ms")
    return {CHECK: "/s", LOGIN: "/s", **times, AFTER: " MB"}


def run(folder: Path, sizes: Sizes) -> None:
    sites = [large_site(folder / "large", sizes), small_site(folder / "small", sizes)]
    for site in sites:
        site.keyward.give_signed_in_users_the_usual_hash()
    figures, units = Figures(), {}
    for _ in range(sizes.rounds):
        with ExitStack() as running:
            for site in in_random_order(sites, sizes.seconds / 5):
                running.enter_context(site.keyward.serving())
            units = one_round(sites, sizes.seconds, figures)

    size = (folder / "large/keyward.db").stat().st_size
    print_table(
        [
            "Work",
            f"{sizes.applications:,} applications, {sizes.users:,} users ({size / 1e6:.0f} MB)",
            f"1 application, {sizes.sessions:,} users",
            "Ratio",
        ],
        [figures.compared(what, "Large", "Small", unit) for what, unit in units.items()],
    )
