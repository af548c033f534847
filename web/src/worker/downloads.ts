/**
 * Fetches the runtime's files, with progress and with a reason for each failure.
 *
 * Pyodide only logs a failed download or a wrong content type, and then waits for ever. So its two
 * requests are answered from here, and its way of instantiating is watched.
 */

import { post } from "./outbox.ts";

const folder = new URL(`../${RUNTIME.folder}/`, import.meta.url);
/** Kept from before Pyodide is given another. */
const fetchFromSite = fetch.bind(self);

export function addressOf(file: RuntimeFile): string {
  return new URL(RUNTIME.files[file].name, folder).href;
}

/** For scripts, which cannot be asked for past the cache. A failure shows when the script is loaded. */
async function replaceCached(address: string): Promise<void> {
  await fetchFromSite(address, { cache: "reload" })
    .then((response) => response.blob())
    .catch(() => {});
}

export class Downloads {
  /** Rejects at the first failure, and never resolves. */
  readonly failure: Promise<never>;
  #fail: (error: unknown) => void;
  #responses = new Map<string, Promise<Response>>();
  #received = 0;
  #percent = -1;
  #total = Object.values(RUNTIME.files).reduce((sum, file) => sum + file.size, 0);

  /** With `afresh`, every file comes from the server and replaces its copy in the browser's cache. */
  constructor(private readonly afresh: boolean) {
    const { promise, reject } = Promise.withResolvers<never>();
    this.failure = promise;
    this.#fail = reject;
    for (const file of ["wasm", "stdlib", "micropip", "wheel"] as const) {
      const response = this.#download(file);
      response.catch(reject);
      this.#responses.set(addressOf(file), response);
    }
    if (afresh) replaceCached(location.pathname);
    this.#takeOverForPyodide();
  }

  async bytes(file: RuntimeFile): Promise<Uint8Array> {
    return new Uint8Array(await (await fetch(addressOf(file))).arrayBuffer());
  }

  async script<Exports>(file: RuntimeFile): Promise<Exports> {
    if (this.afresh) await replaceCached(addressOf(file));
    const exports = await import(addressOf(file)).catch(() => {
      throw new Error(`${RUNTIME.files[file].name} could not be loaded as a script`);
    });
    this.#count(RUNTIME.files[file].size);
    return exports;
  }

  async #download(file: RuntimeFile): Promise<Response> {
    const { name } = RUNTIME.files[file];
    const cache = this.afresh ? "reload" : "default";
    const response = await fetchFromSite(addressOf(file), { cache }).catch(() => {
      throw new Error(`${name} could not be downloaded`);
    });
    if (!response.ok) throw new Error(`the server answered ${response.status} for ${name}`);
    // The original goes to Pyodide untouched, which lets the browser cache the compiled code.
    this.#watch(response.clone(), file).catch(this.#fail);
    return response;
  }

  async #watch(response: Response, file: RuntimeFile): Promise<void> {
    const { name, size } = RUNTIME.files[file];
    const reader = response.body?.getReader();
    let received = 0;
    while (reader) {
      const chunk = await reader.read().catch(() => null);
      if (!chunk || chunk.done) break;
      received += chunk.value.length;
      this.#count(chunk.value.length);
    }
    if (received !== size) throw new Error(`${name} arrived incomplete or changed`);
  }

  #count(bytes: number): void {
    this.#received += bytes;
    const percent = Math.floor((100 * this.#received) / this.#total);
    if (percent > this.#percent) post({ type: "progress", fraction: percent / 100 });
    this.#percent = percent;
  }

  #takeOverForPyodide(): void {
    self.fetch = async (address) => {
      const response = this.#responses.get(String(address));
      if (!response) throw new Error(`${address} is not a file of this site`);
      this.#responses.delete(String(address));
      return response;
    };
    const instantiateStreaming = WebAssembly.instantiateStreaming;
    WebAssembly.instantiateStreaming = async (source, imports) => {
      try {
        const response = await source;
        if (response.headers.get("Content-Type") === "application/wasm") {
          return await instantiateStreaming(response, imports);
        }
        return await WebAssembly.instantiate(await response.arrayBuffer(), imports);
      } catch (error) {
        this.#fail(error);
        throw error;
      }
    };
  }
}
