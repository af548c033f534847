/** Starts Pyodide with bcweb in it. */

import type { loadPyodide, PyodideAPI, PyodideConfig } from "pyodide";
import type { PyCallable } from "pyodide/ffi";
import { addressOf, Downloads } from "./downloads.ts";
/** Also run by the build, which keeps just the modules of the standard library that it imports. */
import INSTALL from "./install.py";
import { dropSnapshot, loadSnapshot, saveSnapshot } from "./snapshots.ts";

/** The snapshot would not load and is now gone, so another worker will do better. */
export class BadSnapshot extends Error {}

export interface Python {
  handle(request: object): Promise<{ state?: string }>;
  decode(bytes: Uint8Array): string;
}

/** `signals` is polled for signals, and `host` has the functions that bcweb.browser.bridge calls. */
export async function boot(canSuspend: boolean, signals: { 0: number }, host: object): Promise<Python> {
  if (typeof WebAssembly !== "object") throw new Error("this browser has WebAssembly switched off");
  const downloads = new Downloads();
  const pyodide = await Promise.race([load(downloads), downloads.failure]);
  const wait = canSuspend ? pyodide.pyimport("pyodide.ffi.run_sync") : undefined;
  const bridge = pyodide.pyimport("bcweb.browser.bridge").connect(host, wait);
  const handle: PyCallable = bridge.handle.copy();
  pyodide.setInterruptBuffer(signals as unknown as Uint8Array);
  return {
    async handle(request) {
      const json = JSON.stringify(request);
      return JSON.parse(canSuspend ? await handle.callPromising(json) : handle(json));
    },
    decode: (bytes) => bridge.decode(bytes),
  };
}

async function load(downloads: Downloads): Promise<PyodideAPI> {
  const [loader, module, snapshot] = await Promise.all([
    downloads.script<{ loadPyodide: typeof loadPyodide }>("loader"),
    downloads.script<{ default: PyodideConfig["createPyodideModule"] }>("module"),
    loadSnapshot(),
  ]);
  const config = {
    indexURL: new URL(".", addressOf("wasm")).href,
    stdLibURL: addressOf("stdlib"),
    createPyodideModule: module.default,
    lockFileContents: JSON.stringify({ info: RUNTIME.lockInfo, packages: {} }),
  } as PyodideConfig;
  if (!snapshot)
    return install(await loader.loadPyodide({ ...config, _makeSnapshot: true } as PyodideConfig), downloads);
  try {
    return await loader.loadPyodide({
      ...config,
      _loadSnapshot: snapshot,
      _snapshotDeserializer: () => null,
    } as PyodideConfig);
  } catch {
    await dropSnapshot();
    throw new BadSnapshot();
  }
}

async function install(pyodide: PyodideAPI, downloads: Downloads): Promise<PyodideAPI> {
  for (const file of ["micropip", "wheel"] as const) {
    pyodide.FS.writeFile(`/tmp/${RUNTIME.files[file].name}`, await downloads.bytes(file));
  }
  await pyodide.runPythonAsync(`${INSTALL}\nawait install("/tmp")`);
  delete pyodide.loadedPackages.bcweb; // Pyodide makes a snapshot only while this list is empty
  // The JavaScript objects that micropip still holds are never used again, so they are left out.
  const keep = async () =>
    saveSnapshot((pyodide as Snapshotting).makeMemorySnapshot({ serializer: () => null }));
  keep().catch((error) => console.info("bcweb: no start-up snapshot was kept:", error));
  return pyodide;
}

type Snapshotting = PyodideAPI & { makeMemorySnapshot(options: { serializer(): null }): Uint8Array };
