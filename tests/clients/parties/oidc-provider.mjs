// An OpenID Connect provider at which any login is an account.
import Provider from "oidc-provider";

const { port, client } = JSON.parse(process.argv[1]);
const report = console.log;
console.info = console.log = console.error;

const provider = new Provider(`http://127.0.0.1:${port}`, {
  clients: [client],
  pkce: { required: () => true },
  claims: { email: ["email", "email_verified"], profile: ["name"] },
  findAccount: (_, sub) => ({
    accountId: sub,
    claims: () => ({
      sub,
      email: `${sub}@example.com`,
      email_verified: true,
      name: "Ada Lovelace",
    }),
  }),
});
provider.listen(port, "127.0.0.1", () => report(JSON.stringify("listening")));
