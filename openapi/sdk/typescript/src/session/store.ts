// What a session keeps, in IndexedDB. A tab can read a stale value from localStorage even while it
// holds a lock, and a stale refresh token ends the grant.

import type { Attempt, Tokens } from "./provider.js";

export interface Kept {
  tokens?: Tokens;
  /** Sign-ins under way. They are not bound to a tab, since a mailed link opens a new one. */
  attempts: Attempt[];
}

const DATABASE = "keyward";
const SESSIONS = "sessions";

function connect(): Promise<IDBDatabase> {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open(DATABASE, 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore(SESSIONS);
    opening.onsuccess = () => resolve(opening.result);
    opening.onerror = () => reject(opening.error);
  });
}

export class Store {
  constructor(readonly name: string) {}

  read(): Promise<Kept> {
    return this.#transact("readonly", (kept) => kept);
  }

  /** Lets `edit` change the record, with no other tab in between, and gives what it returns. */
  change<Result>(edit: (kept: Kept) => Result): Promise<Result> {
    return this.#transact("readwrite", edit);
  }

  /** Connects each time, because browsers drop idle connections, and so does clearing site data. */
  async #transact<Result>(mode: IDBTransactionMode, use: (kept: Kept) => Result): Promise<Result> {
    const database = await connect();
    try {
      return await new Promise((resolve, reject) => {
        const transaction = database.transaction(SESSIONS, mode, { durability: "strict" });
        const sessions = transaction.objectStore(SESSIONS);
        const reading = sessions.get(this.name);
        reading.onsuccess = () => {
          const kept: Kept = reading.result ?? { attempts: [] };
          const result = use(kept);
          if (mode === "readwrite") sessions.put(kept, this.name);
          transaction.oncomplete = () => resolve(result);
        };
        transaction.onabort = () => reject(transaction.error);
      });
    } finally {
      database.close();
    }
  }
}
