/** Paths and small file helpers of the build, which runs in the root of the checkout. */

import { createHash } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";

export const PACKAGES = "web/node_modules";
export const PYODIDE = `${PACKAGES}/pyodide`;

/** File contents by their path in the site. */
export type Site = Map<string, Uint8Array>;

export function read(path: string): string {
  return readFileSync(path, "utf8");
}

export function write(path: string, content: Uint8Array | string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

/** The files under a folder, as sorted relative paths. */
export function list(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => statSync(join(folder, name)).isFile())
    .map((name) => name.replaceAll("\\", "/"))
    .sort();
}

export function fingerprint(...contents: (Uint8Array | string)[]): string {
  const hash = createHash("sha256");
  for (const content of contents) hash.update(content);
  return hash.digest("hex").slice(0, 12);
}

/** A folder under .cache that `fill` makes afresh whenever `key` has changed. */
export async function cached(name: string, key: string, fill: (folder: string) => unknown): Promise<string> {
  const folder = resolve(".cache", name, key);
  if (!existsSync(folder)) {
    rmSync(dirname(folder), { recursive: true, force: true });
    mkdirSync(`${folder}.part`, { recursive: true });
    await fill(`${folder}.part`);
    renameSync(`${folder}.part`, folder);
  }
  return folder;
}
