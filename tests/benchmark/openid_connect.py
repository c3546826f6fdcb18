"""Keyward on SQLite and oidc-provider in memory, side by side; and forward auth."""

import json
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import people
from browser import ORIGIN, Browser
from comparison import CHECK, OURS
from driver import TARGET, Load, get
from figures import Figures, Sizes, print_table, times
from keyward import Application, Keyward
from process import Command, in_random_order, serving
from relying_party import APIS, CALLBACK, RelyingParty

THEIRS, FORWARD_AUTH = "oidc-provider", "Forward auth"
SITE = "wiki.example.com"
WORKS = {
    "Client credentials": RelyingParty.client_credentials,
    "Introspection": RelyingParty.introspection,
    "Single sign-on": RelyingParty.single_sign_on,
}


@contextmanager
def oidc_provider(folder: Path, sizes: Sizes) -> Iterator[RelyingParty]:
    subprocess.check_call([TARGET.parent / "scripts/node-tools"])
    source = Path(__file__).with_name("oidc-provider.mjs").read_text()
    client = {"client_id": "client", "client_secret": people.PASSWORD, "redirect_uris": [CALLBACK]}

    def command(address: str) -> Command:
        options = json.dumps({"address": address, "client": client, "apis": APIS})
        return [shutil.which("node") or "node", "--input-type=module", "--eval", source, options]

    packages = TARGET.parent / "openapi"
    with serving(command, "/jwks", folder, within=packages) as server:
        party = RelyingParty(server.address, "", "client", people.PASSWORD)
        for number in range(sizes.sessions):
            party.browsers.append(Browser(server.address))
            party.browsers[-1].open(party.authorization_path(login_hint=people.email(number)))
        yield party


def register_client(keyward: Keyward, application: Application) -> RelyingParty:
    app = ["--app", application.slug]
    flags = ["--redirect-uri", CALLBACK]
    flags += ["--grant-type", "authorization_code", "--grant-type", "client_credentials"]
    for algorithm, uri in APIS.items():
        about = ["--scope", "read", "--signing-algorithm", algorithm]
        keyward.run("resource", "create", *app, uri, *about)
        flags += ["--resource", uri]
    made = json.loads(keyward.run("client", "create", *app, "Client", "--json", *flags))
    address, issuer = keyward.nodes[0].address, f"/apps/{application.slug}"
    return RelyingParty(address, issuer, made["client_id"], made["client_secret"])


def sign_in_on_the_hosted_page(party: RelyingParty, number: int) -> Browser:
    browser = Browser(party.address)
    page = browser.open(party.authorization_path())
    browser.submit(page, {"email": people.email(number), "password": people.PASSWORD})
    return browser


def forward_auth(party: RelyingParty) -> Load:
    """Each user goes to the site once, and the proxy then asks with the site's cookies."""
    proxy = {"X-Forwarded-Proto": "https", "X-Forwarded-Host": SITE}
    path, requests = f"{party.issuer}/forward-auth", []
    for signed_in in party.browsers:
        browser = Browser(party.address, dict(signed_in.cookies))
        callback = browser.open(f"{path}/redirect", proxy).url.removeprefix(f"https://{SITE}")
        browser.open(f"{path}/redirect", {**proxy, "X-Forwarded-Uri": callback})
        for name in signed_in.cookies:
            del browser.cookies[name]
        requests.append(get(path, proxy | browser.cookie_header()))
    return Load([party.address], requests, "")


def run(folder: Path, sizes: Sizes) -> None:
    keyward, numbers = Keyward(folder), range(sizes.sessions)
    settings = {"hosted_pages_enabled": True, "forward_auth_origins": [f"https://{SITE}"]}
    application = keyward.create_application(settings)
    keyward.add_users(application, numbers)
    # The cheap hash only shortens the preparing: no password is checked in what is measured.
    ours = keyward.serving("--public-url", ORIGIN, "--bcrypt-cost", "4")
    with ours, oidc_provider(folder, sizes) as theirs:
        party = register_client(keyward, application)
        party.browsers = [sign_in_on_the_hosted_page(party, number) for number in numbers]
        keyward.sign_in([(application, number) for number in numbers])
        own_work = {FORWARD_AUTH: forward_auth(party), CHECK: keyward.checks()}
        figures = measure({OURS: party, THEIRS: theirs}, own_work, sizes)

    ratio = figures.median(OURS, FORWARD_AUTH) / figures.median(OURS, CHECK)
    print_table(
        ["Work", OURS, THEIRS, "Ratio"], [figures.compared(what, OURS, THEIRS) for what in WORKS]
    )
    print_table(
        ["Work", OURS, "Keyward's session check", "Ratio"],
        [[FORWARD_AUTH, *(figures.cell(OURS, what) for what in own_work), times(ratio)]],
    )


def measure(parties: dict[str, RelyingParty], own_work: dict[str, Load], sizes: Sizes) -> Figures:
    figures, pause = Figures(), sizes.seconds / 5

    def add(who: str, what: str, load: Load) -> None:
        # Node.js compiles what it runs often, so the start of a run is left out for both.
        load.send(pause)
        figures.add_run(who, what, load.send(sizes.seconds))

    for _ in range(sizes.rounds):
        for what, work in WORKS.items():
            for who, party in in_random_order(parties.items(), pause):
                add(who, what, work(party))
        for what, load in in_random_order(own_work.items(), pause):
            add(OURS, what, load)
    return figures
