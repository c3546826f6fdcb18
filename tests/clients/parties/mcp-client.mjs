// The MCP SDK's client, which knows only the server's URL. It prints lines of JSON, and waits for one.
import { createInterface } from "node:readline";
import { UnauthorizedError } from "@modelcontextprotocol/sdk/client/auth.js";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";

const { url, callback, document } = JSON.parse(process.argv[1]);
const lines = createInterface({ input: process.stdin })[Symbol.asyncIterator]();
const kept = {};
const keep = (name) => (value) => {
  kept[name] = value;
};
const authProvider = {
  redirectUrl: callback,
  clientMetadataUrl: document,
  clientMetadata: {
    client_name: "Agent",
    redirect_uris: [callback],
    grant_types: ["authorization_code", "refresh_token"],
    response_types: ["code"],
    token_endpoint_auth_method: "none",
  },
  clientInformation: () => kept.client,
  saveClientInformation: keep("client"),
  tokens: () => kept.tokens,
  saveTokens: keep("tokens"),
  codeVerifier: () => kept.verifier,
  saveCodeVerifier: keep("verifier"),
  redirectToAuthorization: (request) => console.log(JSON.stringify(request)),
};
const transport = () => new StreamableHTTPClientTransport(new URL(url), { authProvider });
const newClient = () => new Client({ name: "test", version: "1.0.0" });

const first = transport();
await newClient()
  .connect(first)
  .catch((error) => {
    if (!(error instanceof UnauthorizedError)) throw error;
  });
await first.finishAuth(new URL(JSON.parse((await lines.next()).value)).searchParams.get("code"));

// The server refuses this one, so the SDK has to refresh.
const spent = kept.tokens.refresh_token;
kept.tokens.access_token = "expired";
const client = newClient();
await client.connect(transport());
const { content } = await client.callTool({ name: "whoami" });
const has_rotated = kept.tokens.refresh_token !== spent;
console.log(JSON.stringify({ user: content[0].text, id: kept.client.client_id, has_rotated }));
await client.close();
