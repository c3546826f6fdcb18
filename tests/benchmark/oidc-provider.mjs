// oidc-provider, set up to do the same work as Keyward. Whoever `login_hint` names is signed in.
import { generateKeyPairSync } from "node:crypto";
import { createServer } from "node:http";
import Provider from "oidc-provider";
import MemoryAdapter from "oidc-provider/lib/adapters/memory_adapter.js";

const { address, client, apis } = JSON.parse(process.argv[1]);
const algorithmOf = (api) => Object.keys(apis).find((algorithm) => apis[algorithm] === api);
const newKey = (type, options) =>
  generateKeyPairSync(type, options).privateKey.export({ format: "jwk" });

// Its own store keeps 1,000 entries, and would forget the sessions.
const store = new Map();

const provider = new Provider("http://localhost", {
  adapter: (model) => new MemoryAdapter(model, store),
  clients: [{ ...client, grant_types: ["authorization_code", "client_credentials"] }],
  jwks: { keys: [newKey("rsa", { modulusLength: 2048 }), newKey("ec", { namedCurve: "P-256" })] },
  cookies: { keys: ["only for this benchmark"] },
  routes: {
    authorization: "/oauth/authorize",
    token: "/oauth/token",
    introspection: "/oauth/introspect",
  },
  findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ sub }) }),
  features: {
    devInteractions: { enabled: false },
    clientCredentials: { enabled: true },
    introspection: { enabled: true },
    resourceIndicators: {
      useGrantedResource: () => true,
      getResourceServerInfo: (_, api) => ({
        scope: "read",
        accessTokenFormat: "jwt",
        jwt: { sign: { alg: algorithmOf(api) } },
      }),
    },
  },
});

async function signInAndConsent(request, response) {
  const accountId = (await provider.interactionDetails(request, response)).params.login_hint;
  const grant = new provider.Grant({ accountId, clientId: client.client_id });
  grant.addOIDCScope("openid");
  grant.addResourceScope(apis.RS256, "read");
  const result = { login: { accountId }, consent: { grantId: await grant.save() } };
  await provider.interactionFinished(request, response, result);
}

const answer = provider.callback();
const [host, port] = address.split(":");
createServer((request, response) =>
  (request.url.startsWith("/interaction/") ? signInAndConsent : answer)(request, response),
).listen(port, host);
