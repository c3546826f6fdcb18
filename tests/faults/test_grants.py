"""OAuth grants and logout tokens through kills, an outage, and several nodes."""

import random
import time
from collections import Counter

import pytest
from harness import App, wait_for
from ledger import UNLIMITED, GrantLedger, session_in
from provider import recording_site
from test_nodes import RoundRobin, in_parallel

PRIVATE = "--allow-private-targets"
# All nodes are one issuer.
PUBLIC_URL = {"KEYWARD_PUBLIC_URL": "http://auth.example.com"}


@pytest.fixture
def receiver():
    with recording_site() as site:
        yield site


def sessions_told(receiver):
    return [session_in(sent.body.removeprefix("logout_token=")) for sent in receiver.requests]


def test_sigkill_loses_no_grant_and_no_logout(start, on_each_database, receiver, long, note):
    node, rounds, dice = start(PRIVATE, **on_each_database), 50 if long else 3, random.Random(1)
    app = node.app(**UNLIMITED, hosted_pages_enabled=True)
    ledger = GrantLedger(app, backchannel_logout_uri=receiver.url)
    for _ in range(rounds):
        ended_before = len(ledger.ended_sessions)
        with ledger.writing():
            wait_for(lambda count=ended_before: len(ledger.ended_sessions) > count, "a logout")
            time.sleep(dice.uniform(0, 0.1))
            node.kill()
        node.start()
        ledger.check()
    assert ledger.refusals == []

    def all_are_told():
        return ledger.ended_sessions <= set(sessions_told(receiver))

    # A token that was under way at a kill waits until its claim has run out.
    wait_for(all_are_told, "logout tokens", patience=60)
    note(f"{rounds} kills, {len(ledger.checked)} facts, {len(ledger.ended_sessions)} logouts kept")


def test_an_outage_is_a_503_and_costs_no_grant(start, postgres, on_postgres):
    ledger = GrantLedger(start(**on_postgres).app(**UNLIMITED, hosted_pages_enabled=True))
    client = ledger.client
    tokens = client.redeem(client.authorize(client.sign_in(ledger.app.register()).cookies)).json()
    with ledger.writing():
        postgres.crash()
        ledger.wait_for_refusal()
        # Told `invalid_grant` or `invalid_client`, a client would throw its tokens away.
        refused = client.refresh(tokens)
        assert (refused.status_code, refused.json()["error"]) == (503, "temporarily_unavailable")
        postgres.start()
        ledger.wait_for_progress()
    ledger.check()
    wait_for(lambda: client.refresh(tokens).ok, "a refresh")


def test_across_nodes_a_code_wins_once_and_a_logout_goes_once(start, on_postgres, receiver):
    nodes = in_parallel(3, lambda: start(PRIVATE, **on_postgres, **PUBLIC_URL))
    for node in nodes:
        node.url = f"http://127.0.0.1:{node.port}"
    own = nodes[0].app(**UNLIMITED, hosted_pages_enabled=True)
    keys = {"id": own.id, "slug": own.slug, "public_key": own.key, "secret_key": own.secret}
    ledger = GrantLedger(App(RoundRobin(nodes), keys), backchannel_logout_uri=receiver.url)
    in_parallel(6, ledger.live_a_life)
    ledger.check()
    wait_for(lambda: len(receiver.requests) >= 6, "logout tokens")

    client = ledger.client
    cookies = client.sign_in(ledger.app.register()).cookies
    for code in [client.authorize(cookies) for _ in range(10)]:
        replies = in_parallel(9, lambda code=code: client.redeem(code))
        assert Counter(reply.status_code for reply in replies) == {200: 1, 400: 8}
    tokens = client.redeem(client.authorize(cookies)).json()
    replies = in_parallel(9, lambda: client.refresh(tokens))
    assert len({reply.json()["refresh_token"] for reply in replies}) == 1
    assert sorted(sessions_told(receiver)) == sorted(ledger.ended_sessions)
