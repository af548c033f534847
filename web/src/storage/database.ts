/** IndexedDB, with every failure turned into one message. docs/storage.md has the format. */

import { deleteDB, type IDBPDatabase, type IDBPTransaction, openDB } from "idb";

const VERSION = 1;
const PATIENCE_MS = 5000;
/** Copies of the site under different paths share a host's storage, so each name carries the path. */
export const FOLDER = new URL(".", location.href).pathname;

const STORES = ["sessions", "state", "transcript", "history", "scripts", "settings"] as const;
type Store = (typeof STORES)[number];
export type Transaction = IDBPTransaction<unknown, Store[], "readwrite">;

const GO_ON = "bc goes on calculating, but new work may not be there after a reload.";

export class Database {
  #failing = new Set<string>();

  private constructor(
    private connection: IDBPDatabase | null,
    /** Told of a problem, or of null when saving works again. */
    private readonly tell: (problem: string | null) => void,
    readonly tellDamaged: (what: string) => void,
  ) {}

  static async open(tell: Database["tell"], tellDamaged: Database["tellDamaged"]): Promise<Database> {
    const database = new Database(null, tell, tellDamaged);
    try {
      const opening = openDB(`bcweb:${FOLDER}`, VERSION, {
        upgrade(connection) {
          for (const store of STORES)
            connection.createObjectStore(store, { autoIncrement: store === "history" });
        },
        blocking() {
          database.connection?.close();
          database.connection = null;
          tell(`Storage was taken over by another tab. ${GO_ON}`);
        },
      });
      const late = new Promise<never>((_, reject) => setTimeout(reject, PATIENCE_MS));
      database.connection = await Promise.race([opening, late]);
    } catch (error) {
      tell(explain(error));
    }
    return database;
  }

  /** The rows for which `isSound` holds. The others are reported, and left in place. */
  async read<Value>(
    store: Store,
    isSound: (value: Partial<Value>) => boolean,
    range?: IDBKeyRange,
  ): Promise<[IDBValidKey, Value][]> {
    if (!this.connection) return [];
    try {
      const { store: source } = this.connection.transaction(store);
      const [keys, values] = await Promise.all([source.getAllKeys(range), source.getAll(range)]);
      const rows = keys.map((key, index): [IDBValidKey, Value] => [key, values[index]]);
      const sound = rows.filter(([, value]) => value != null && isSound(value));
      if (sound.length < rows.length) this.tellDamaged(`part of the ${store}`);
      return sound;
    } catch {
      this.tellDamaged(`the ${store}`);
      return [];
    }
  }

  /** Makes all the changes or none, and resolves to whether it made them. */
  async write(stores: Store[], change: (transaction: Transaction) => Promise<unknown>): Promise<boolean> {
    if (!this.connection) return false;
    const topic = stores.join();
    try {
      const transaction = this.connection.transaction(stores, "readwrite");
      const changing = change(transaction).catch((error) => {
        if (!transaction.error) transaction.abort();
        throw error;
      });
      await Promise.all([changing, transaction.done]);
    } catch (error) {
      this.#failing.add(topic);
      this.tell(explain(error));
      // The start-up snapshot is large, and only a cache.
      if (isFull(error)) deleteDB(`bcweb-runtime:${FOLDER}`).catch(() => {});
      return false;
    }
    if (this.#failing.delete(topic) && !this.#failing.size) this.tell(null);
    return true;
  }
}

function isFull(error: unknown): boolean {
  return error instanceof DOMException && error.name === "QuotaExceededError";
}

function explain(error: unknown): string {
  const name = error instanceof DOMException ? error.name : "";
  if (isFull(error)) return `Storage is full. ${GO_ON}`;
  if (name === "VersionError")
    return `Storage holds the work of a newer bcweb, and is left as it is. ${GO_ON}`;
  if (name === "NotFoundError" || name === "UnknownError") return `Storage is damaged. ${GO_ON}`;
  return `Storage is blocked or unavailable in this browser. ${GO_ON}`;
}
