/** The scripts, which all tabs share. */

import type { Database } from "./database.ts";
import { newId } from "./session.ts";

interface Stored {
  name: string;
  text: string;
  atStart: boolean;
  /** Changes with each save, which shows a tab that another has saved since it last looked. */
  revision: string;
}

export interface Script extends Stored {
  id: string;
}

export class Scripts {
  all: Script[] = [];
  #saving: Promise<unknown> = Promise.resolve();
  #waiting = new Set<Script>();

  constructor(
    private readonly database: Database,
    private readonly tellConflict: (script: Script, formerName: string) => void,
  ) {}

  async load(): Promise<void> {
    const isSound = ({ name, text }: Partial<Stored>) => typeof name === "string" && typeof text === "string";
    const rows = await this.database.read<Stored>("scripts", isSound);
    this.all = rows.map(([id, stored]) => ({ ...stored, id: String(id) }));
    this.all.sort((a, b) => a.name.localeCompare(b.name));
  }

  /** A script with this text, under this name if it is free. It is stored at its first `save`. */
  create(name: string, text: string): Script {
    const script = { id: newId(), name: this.freeName(name), text, atStart: false, revision: "" };
    this.all.push(script);
    return script;
  }

  freeName(wanted: string, owner?: Script): string {
    let name = wanted;
    for (let count = 2; this.all.some((other) => other !== owner && other.name === name); count++) {
      name = wanted.replace(/(\.[^.]*)?$/, `-${count}$1`);
    }
    return name;
  }

  save(script: Script): void {
    if (this.#waiting.has(script)) return;
    this.#waiting.add(script);
    this.#saving = this.#saving.then(() => this.#write(script));
  }

  remove(script: Script): void {
    this.all = this.all.filter((other) => other !== script);
    this.#saving = this.#saving.then(() =>
      this.database.write(["scripts"], async (transaction) => {
        const store = transaction.objectStore("scripts");
        if ((await store.get(script.id))?.revision === script.revision) await store.delete(script.id);
      }),
    );
  }

  async #write(script: Script): Promise<void> {
    this.#waiting.delete(script);
    const revision = newId();
    const saved = await this.database.write(["scripts"], async (transaction) => {
      const store = transaction.objectStore("scripts");
      const theirs: Stored | undefined = await store.get(script.id);
      if (theirs && theirs.revision !== script.revision) this.#keepBoth(script, theirs);
      const { name, text, atStart } = script;
      await store.put({ name, text, atStart, revision }, script.id);
    });
    if (saved) script.revision = revision;
  }

  #keepBoth(ours: Script, theirs: Stored): void {
    const formerName = ours.name;
    this.all.push({ ...theirs, id: ours.id });
    Object.assign(ours, { id: newId(), name: this.freeName(formerName, ours), atStart: false });
    this.tellConflict(ours, formerName);
  }
}
