/** The inputs of all tabs, oldest first. */

import type { Database } from "./database.ts";

export class History {
  items: string[] = [];
  #limit = -1;

  constructor(private readonly database: Promise<Database>) {}

  async load(): Promise<void> {
    const rows = await (await this.database).read<string>("history", (text) => typeof text === "string");
    this.items = [...rows.map(([, text]) => text), ...this.items];
  }

  async add(text: string): Promise<void> {
    if (!text.trim() || text === this.items.at(-1)) return;
    this.items.push(text);
    await (await this.database).write(["history"], (transaction) =>
      transaction.objectStore("history").add(text),
    );
  }

  /** Keeps the latest `limit` inputs, as bc's `history` variable says; all of them if it is negative. */
  async limit(limit: number): Promise<void> {
    const changed = limit !== this.#limit;
    this.#limit = limit;
    if (limit < 0 || (!changed && this.items.length <= limit)) return;
    this.items.splice(0, Math.max(0, this.items.length - limit));
    await (await this.database).write(["history"], async (transaction) => {
      const store = transaction.objectStore("history");
      const newestToGo = (await store.getAllKeys()).at(-limit - 1);
      if (newestToGo !== undefined) await store.delete(IDBKeyRange.upperBound(newestToGo));
    });
  }
}
