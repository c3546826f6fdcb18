"""What the tests do inside Chromium."""

import os
from pathlib import Path

from axe_playwright_python.sync_playwright import Axe


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).first.click()


# A person may or may not pick a passkey from the field's list. A virtual authenticator always does.
NO_AUTOFILL = """
if (window.PublicKeyCredential && !sessionStorage.autofill) {
    const get = navigator.credentials.get.bind(navigator.credentials);
    navigator.credentials.get = options => options.mediation ? new Promise(() => {}) : get(options);
}
"""


def add_authenticator(page, credentials=(), autofill=True, **options):
    if not autofill:
        page.add_init_script(NO_AUTOFILL)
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


# As an extension does it: a plain object that is given the prototype, whose methods then throw.
# Older browsers lack the functions that parse options, too.
PASSWORD_MANAGER = """
delete PublicKeyCredential.parseCreationOptionsFromJSON;
delete PublicKeyCredential.parseRequestOptionsFromJSON;
for (const ceremony of ["create", "get"]) {
    const native = navigator.credentials[ceremony].bind(navigator.credentials);
    navigator.credentials[ceremony] = async options => {
        const real = await native(options);
        const response = {};
        for (const name in real.response) {
            if (typeof real.response[name] !== "function") response[name] = real.response[name];
        }
        Object.setPrototypeOf(response, Object.getPrototypeOf(real.response));
        const copy = { id: real.id, rawId: real.rawId, type: real.type, response };
        return Object.setPrototypeOf(copy, PublicKeyCredential.prototype);
    };
}
"""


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


def inspect(page, name, tolerated=("minor", "moderate")):
    """Fails on a serious accessibility problem, and saves a picture when asked to."""
    violations = Axe().run(page).response["violations"]
    serious = [found for found in violations if found["impact"] not in tolerated]
    assert [(found["id"], found["nodes"][0]["html"]) for found in serious] == [], name
    if folder := os.environ.get("KEYWARD_TEST_SCREENSHOTS"):
        page.screenshot(path=Path(folder) / f"{name}.png", full_page=True)


def inspect_both(page, name):
    """On a phone in the dark, then wide and light. No axe rule may fail, nor anything overflow."""
    for look, width, scheme in (("narrow", 340, "dark"), ("wide", 1100, "light")):
        page.set_viewport_size({"width": width, "height": 760})
        page.emulate_media(color_scheme=scheme)
        assert count_overflowing(page) == 0, f"{name} overflows"
        inspect(page, f"hosted-{look}-{name}", tolerated=())


def count_overflowing(page):
    clipped = "e => e.filter(box => box.scrollWidth > box.clientWidth).length"
    return page.locator("html, .card").evaluate_all(clipped)
