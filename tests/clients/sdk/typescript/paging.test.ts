import assert from "node:assert/strict";
import { test } from "node:test";
import { type ItemOf, Keyward, type PagedOperation, type User } from "keyward";
import { answerWith, newApp, newLogin, pass, relay } from "./support.js";

type Same<A, B> = [A, B] extends [B, A] ? true : false;
type QueryOf<Method> = Method extends (options: infer Options) => unknown
  ? NonNullable<NonNullable<Options>["query" & keyof NonNullable<Options>]>
  : never;
type TakesCursor = {
  [Name in keyof Keyward]: [QueryOf<Keyward[Name]>] extends [never]
    ? never
    : "cursor" extends keyof QueryOf<Keyward[Name]>
      ? Name
      : never;
}[keyof Keyward];
true satisfies Same<Exclude<TakesCursor, PagedOperation>, never>;
"listUsers" satisfies TakesCursor;
true satisfies Same<ItemOf<"listUsers">, User>;

const { keyward, keys } = await newApp();
const ids: string[] = [];
for (let count = 0; count < 5; count++) {
  ids.push((await keyward.register({ body: newLogin() })).data.user.id);
}

async function all<Item>(items: AsyncIterable<Item>): Promise<Item[]> {
  const found = [];
  for await (const item of items) found.push(item);
  return found;
}

test("every page is walked, with its filter", async () => {
  const query = Object.freeze({ limit: 2, type: "user.created" });
  const events = await all(keyward.paginate("listEvents", { query }));
  assert.deepEqual(events.map((event) => event.user_id).sort(), [...ids].sort());
  assert.equal((await all(keyward.paginate("listUsers"))).length, 5);
  assert.equal(
    (await all(keyward.paginate("listUserSessions", { path: { id: ids[0] } }))).length,
    1,
  );
  assert.deepEqual(await all(keyward.paginate("listWebhooks")), []);
  // @ts-expect-error It needs a path.
  keyward.paginate("listUserSessions");
  // @ts-expect-error It is no list.
  keyward.paginate("getMe");
  // @ts-expect-error That is another list's filter.
  keyward.paginate("listUsers", { query: { since: "" } });
});

test("a walk can start at a cursor", async () => {
  const cursor = (await keyward.listUsers({ query: { limit: 2 } })).meta.next_cursor ?? "";
  const rest = await all(keyward.paginate("listUsers", { query: { cursor, limit: 2 } }));
  assert.equal(rest.length, 3);
});

test("a page is fetched only when it is wanted, and its failure is thrown", async (t) => {
  const { url, seen, faults } = await relay(t);
  const users = new Keyward({ url, ...keys }).paginate("listUsers", { query: { limit: 2 } });
  assert.equal(seen.length, 0);
  faults.push(pass, answerWith(500));
  await users.next();
  await users.next();
  assert.equal(seen.length, 1);
  await assert.rejects(users.next(), { status: 500 });
});
