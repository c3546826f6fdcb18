// Serves the page, and one route that only a signed-in user may call.

import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import express from "express";
import { claimsOf, expressGuard, Keyward } from "keyward";

const { KEYWARD_URL: url = "", KEYWARD_KEY: key, KEYWARD_SECRET: secret } = process.env;
const { KEYWARD_CLIENT_ID: clientId = "", PORT: port = 3000 } = process.env;
const keyward = new Keyward({ url, key, secret, retries: 2 });
const { issuer } = (await keyward.getOwnApplication()).data;
const app = express();

app.get("/api/hello", expressGuard(keyward, { audience: clientId }), (request, response) => {
  response.json({ message: `Hello, user ${claimsOf(request).sub}` });
});

app.get("/settings.json", (_, response) => response.json({ issuer, clientId }));
const files = (path: string) => express.static(fileURLToPath(new URL(path, import.meta.url)));
app.use(files("public"));
// With a bundler, these two and the page's import map are not needed.
app.use("/keyward", files("node_modules/keyward/dist"));
app.use("/oauth4webapi", files("node_modules/oauth4webapi/build"));

const server = app.listen(Number(port), "127.0.0.1", (error) => {
  if (error) throw error;
  console.log(`The example is at http://localhost:${(server.address() as AddressInfo).port}`);
});
