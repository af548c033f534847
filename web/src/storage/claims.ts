/** Lets one tab at a time use a saved session. */

import { FOLDER } from "./database.ts";

/** After a reload, the page before may take a moment to let go. */
const HANDOVER_MS = 600;

/** Resolves to a function that gives the session up, or to null if another tab has it. */
export async function claim(id: string, wasOurs = false): Promise<(() => void) | null> {
  const name = `bcweb:1:${FOLDER}:open:${id}`;
  try {
    return await (navigator.locks ? lock(name, wasOurs) : mark(name));
  } catch {
    return null;
  }
}

function lock(name: string, wait: boolean): Promise<(() => void) | null> {
  const options = wait ? { signal: AbortSignal.timeout(HANDOVER_MS) } : { ifAvailable: true };
  return new Promise((resolve, reject) => {
    const hold = (held: Lock | null) =>
      held ? new Promise<void>((release) => resolve(release)) : resolve(null);
    navigator.locks.request(name, options, hold).catch(reject);
  });
}

/** Plain http has no locks. A tab that crashes leaves its mark, and its session is then copied, not lost. */
function mark(name: string): (() => void) | null {
  if (localStorage.getItem(name)) return null;
  localStorage.setItem(name, "open");
  const release = () => localStorage.removeItem(name);
  addEventListener("pagehide", release);
  addEventListener("pageshow", ({ persisted }) => persisted && location.reload());
  return release;
}
