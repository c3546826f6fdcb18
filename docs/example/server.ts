// Serves the page and its actions. A real app would use its framework and session store for this.

import { randomUUID } from "node:crypto";
import { readFile } from "node:fs/promises";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import { KeywardError } from "keyward";
import { type Actions, actions, type Visitor } from "./actions.js";

const files = new Map([
  ["/", { type: "text/html", path: "index.html" }],
  ["/page.js", { type: "text/javascript", path: "page.js" }],
  ["/keyward.js", { type: "text/javascript", path: import.meta.resolve("keyward/browser") }],
]);
const visitors = new Map<string, Visitor>();

async function act(name: keyof Actions, request: IncomingMessage, response: ServerResponse) {
  const oldId = request.headers.cookie?.match(/visitor=([\w-]+)/)?.[1] ?? "";
  const headers = {
    "X-End-User-IP": request.socket.remoteAddress,
    "X-End-User-Agent": request.headers["user-agent"],
  };
  const visitor = { ...visitors.get(oldId), headers };
  try {
    return await actions[name](visitor, (await json(request)) as never);
  } finally {
    // Each sign-in gets a new id, so that a planted cookie is worth nothing.
    const id = visitors.has(oldId) && !/^(sign|answer)/.test(name) ? oldId : randomUUID();
    visitors.delete(oldId);
    if (visitor.tokens || visitor.challenge) {
      visitors.set(id, visitor);
      response.setHeader("Set-Cookie", `visitor=${id}; Path=/; HttpOnly; SameSite=Strict`);
    }
  }
}

async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
  const file = files.get(request.url ?? "");
  const name = request.url?.replace("/api/", "") ?? "";
  // Another site cannot send JSON without asking first, and we never agree.
  const isJson = request.headers["content-type"] === "application/json";
  if (file) {
    const content = await readFile(new URL(file.path, import.meta.url));
    response.writeHead(200, { "Content-Type": `${file.type}; charset=utf-8` }).end(content);
  } else if (isJson && Object.hasOwn(actions, name)) {
    response.end(JSON.stringify(await act(name as keyof Actions, request, response)));
  } else {
    response.writeHead(404).end();
  }
}

const server = createServer((request, response) => {
  answer(request, response).catch((error: unknown) => {
    const isRefusal = error instanceof KeywardError;
    if (!isRefusal) console.error(error);
    response.writeHead(isRefusal ? error.status : 500);
    response.end(JSON.stringify({ message: isRefusal ? error.message : "Something went wrong" }));
  });
});
server.listen(Number(process.env.PORT ?? 3000), "127.0.0.1", () => {
  console.log(`The example is at http://localhost:${(server.address() as AddressInfo).port}`);
});
