/** Keeps Python's memory as it is after start-up, which later visits load instead. It is only a cache. */

import { deleteDB, openDB } from "idb";
import { within } from "../timing.ts";

const NAME = `bcweb-runtime:${new URL("..", import.meta.url).pathname}`;
const STORE = "snapshots";
/** Storage that has not answered by now would cost more time than it saves. */
const PATIENCE_MS = 1500;

function open() {
  return openDB(NAME, 1, {
    upgrade: (database) => database.createObjectStore(STORE),
    blocking: (_now, _wanted, event) => (event.target as IDBDatabase).close(),
  });
}

export async function loadSnapshot(): Promise<Uint8Array | undefined> {
  const read = async () => {
    const blob: Blob | undefined = await (await open()).get(STORE, RUNTIME.folder);
    return blob && new Uint8Array(await blob.arrayBuffer());
  };
  return within(PATIENCE_MS, read());
}

export async function saveSnapshot(snapshot: Uint8Array): Promise<void> {
  const blob = new Blob([snapshot as Uint8Array<ArrayBuffer>]);
  // The person's own data has first claim to the space.
  const { quota = Number.POSITIVE_INFINITY, usage = 0 } = (await navigator.storage?.estimate()) ?? {};
  if (quota - usage < 4 * blob.size) return;
  const transaction = (await open()).transaction(STORE, "readwrite");
  await Promise.all([
    transaction.store.clear(),
    transaction.store.put(blob, RUNTIME.folder),
    transaction.done,
  ]);
}

export async function dropSnapshot(): Promise<undefined> {
  await within(PATIENCE_MS, deleteDB(NAME));
}
