"""What the tests do inside Chromium."""

import os
from pathlib import Path

from axe_playwright_python.sync_playwright import Axe


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def add_authenticator(page, credentials=(), **options):
    devtools = page.context.new_cdp_session(page)
    devtools.send("WebAuthn.enable")
    defaults = {
        "protocol": "ctap2",
        "transport": "internal",
        "hasResidentKey": True,
        "hasUserVerification": True,
        "isUserVerified": True,
    }
    added = devtools.send("WebAuthn.addVirtualAuthenticator", {"options": defaults | options})
    for credential in credentials:
        devtools.send("WebAuthn.addCredential", added | {"credential": credential})


def create_credential(page, options):
    script = """async options => {
        const publicKey = PublicKeyCredential.parseCreationOptionsFromJSON(options);
        return (await navigator.credentials.create({ publicKey })).toJSON();
    }"""
    return page.evaluate(script, options)


def get_credential(page, options):
    script = """async options => {
        const publicKey = PublicKeyCredential.parseRequestOptionsFromJSON(options);
        return (await navigator.credentials.get({ publicKey })).toJSON();
    }"""
    return page.evaluate(script, options)


def inspect(page, name):
    """Fails on a serious accessibility problem, and saves a picture when asked to."""
    violations = Axe().run(page).response["violations"]
    serious = [found for found in violations if found["impact"] in ("serious", "critical")]
    assert [(found["id"], found["nodes"][0]["html"]) for found in serious] == [], name
    if folder := os.environ.get("KEYWARD_TEST_SCREENSHOTS"):
        page.screenshot(path=Path(folder) / f"{name}.png", full_page=True)
