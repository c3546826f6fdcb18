"""The first pages of the lists that no small limit caps, and what each must hold."""

import json
from dataclasses import replace
from urllib.parse import urlencode

import people
from driver import Load, get
from keyward import Application, Keyward
from organizations import user_id
from originals import FEW, PAGE, call, phone


def first_pages(
    keyward: Keyward, application: Application, users: int, clients: int
) -> dict[str, Load]:
    def page(path: str, count: int, expected: str, **query: str) -> Load:
        """The first reply must have `count` items, all with `expected`. The driver looks for it."""
        request = get(f"/v1/{path}?{urlencode(query)}", application.backend())
        items = [json.dumps(item, separators=(",", ":")) for item in call(keyward, request)]
        if len(items) != min(count, PAGE) or any(expected not in item for item in items):
            raise SystemExit(f"{path} {query} lacks {count} items with {expected}: {items}")
        return replace(keyward.load([request], expected), connections=1)

    [webhook] = call(keyward, get("/v1/webhooks", application.backend()))
    # This user has only copies, one in each table.
    number = users - 1
    one, email, mobile = user_id(number), people.email(number), phone(number)
    mailed = 1 + (number < PAGE)
    verified, anonymous = '"email_verified":', '"is_anonymous":'
    return {
        "Mail log": page("mail", PAGE, "@example.com"),
        "Mail log, one recipient": page("mail", mailed, email, recipient=email),
        "Mail log, failed": page("mail", FEW, '"failed"', state="failed"),
        "SMS log": page("sms", PAGE, "+1415"),
        "SMS log, one recipient": page("sms", 1, mobile, recipient=mobile),
        "Captured messages": page("captured-messages", PAGE, "@example.com"),
        "Captured messages, one recipient": page(
            "captured-messages", 1, people.email(0), recipient=people.email(0)
        ),
        "Webhook deliveries": page(f"webhooks/{webhook['id']}/deliveries", PAGE, '"attempts"'),
        "Events of one user": page("events", 1 + (number < PAGE), one, user_id=one),
        "Events of a rare type": page("events", FEW, "login_failed", type="user.login_failed"),
        "Clients": page("clients", clients + 2, '"client_id"'),
        "Clients, self-registered": page(
            "clients", clients + 1, '"registration"', source="registration"
        ),
        "Clients, an admin's": page("clients", 1, '"admin"', source="admin"),
        "Users": page("users", PAGE, "@example.com"),
        "Users, by phone number": page("users", 1, mobile, q=mobile),
        "Users, active": page("users", PAGE, '"active"', status="active"),
        "Users, disabled": page("users", FEW, '"disabled"', status="disabled"),
        "Users, verified": page("users", PAGE, f"{verified}true", email_verified="true"),
        "Users, unverified": page("users", FEW, f"{verified}false", email_verified="false"),
        "Users, not anonymous": page("users", PAGE, f"{anonymous}false", is_anonymous="false"),
        "Users, anonymous": page("users", FEW, f"{anonymous}true", is_anonymous="true"),
        "Users, without a factor": page("users", PAGE, '"mfa_enabled":false', factor="none"),
        "Users, with any factor": page("users", FEW + 1, '"mfa_enabled":true', factor="any"),
        "Users, with TOTP": page("users", FEW + 1, '"mfa_enabled":true', factor="totp"),
        "A user's grants": page(f"users/{one}/grants", 1, '"Client"'),
        "A user's identities": page(f"users/{one}/identities", 1, f'"subject":"{number}"'),
        "A user's sessions": page(f"users/{one}/sessions", 1, '"last_used_at"'),
        "A user's organizations": page(f"users/{one}/organizations", 2, "company-"),
    }
