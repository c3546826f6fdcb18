"""scim2-tester against an organization's SCIM endpoint."""

from httpx2 import Client
from provider import create
from scim2_client.engines.httpx2 import SyncSCIMClient
from scim2_tester import check_server


def test_every_check_of_scim2_tester_passes(server):
    app = server.app()
    organization = create(app, "organizations", name="Initech")
    token = create(app, f"organizations/{organization['id']}/scim-tokens")["token"]
    bearer = {"Authorization": f"Bearer {token}"}
    with Client(base_url=f"{app.url}/scim/v2", headers=bearer, trust_env=False) as http:
        results = check_server(SyncSCIMClient(http), seed=1)
    others = [result for result in results if result.status.name != "SUCCESS"]
    assert not others, "\n".join(f"{r.status.name} {r.title}: {r.reason}" for r in others)
    assert len(results) > 250
