import type { Operations } from "./generated/sdk.gen.js";
import type { ListMeta } from "./generated/types.gen.js";

interface Page<Item> {
  data: Item[];
  meta: ListMeta;
}

/** The name of an operation that answers with a list, or a page of one. */
export type PagedOperation = {
  [Name in keyof Operations]: [ItemOf<Name>] extends [never] ? never : Name;
}[keyof Operations];

/** What the operation lists. */
export type ItemOf<Name extends keyof Operations> =
  NonNullable<Awaited<ReturnType<Operations[Name]>>> extends Page<infer Item> ? Item : never;

interface PageOptions {
  query?: { cursor?: string };
}

export async function* paginate<Name extends PagedOperation>(
  operations: Operations,
  name: Name,
  options: PageOptions = {},
): AsyncGenerator<ItemOf<Name>, void, undefined> {
  const list = operations[name] as (options: object) => Promise<Page<ItemOf<Name>>>;
  let cursor = options.query?.cursor;
  do {
    // A failure that was swallowed would look like the end of the list.
    const asked = { ...options, query: { ...options.query, cursor }, throwOnError: true };
    const { data, meta } = await list.call(operations, asked);
    yield* data;
    cursor = meta.next_cursor ?? undefined;
  } while (cursor);
}
