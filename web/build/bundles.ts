/** Bundles the TypeScript, and remembers which npm packages end up in the site. */

import { build } from "esbuild";
import { fingerprint, type Site } from "./files.ts";

export class Bundler {
  readonly packages = new Set<string>();

  constructor(private readonly site: Site) {}

  /** Adds a bundle to the site and returns its path, in which `[hash]` is filled in. */
  async add(
    entry: string,
    path: string,
    format: "esm" | "iife",
    values: Record<string, unknown> = {},
  ): Promise<string> {
    const { outputFiles, metafile } = await build({
      entryPoints: [entry],
      bundle: true,
      minify: true,
      write: false,
      metafile: true,
      legalComments: "none", // they are in licenses.txt
      target: ["chrome123", "firefox128", "safari18"],
      loader: { ".py": "text" },
      define: Object.fromEntries(
        Object.entries({ ...values, "process.env.NODE_ENV": "production" }).map(([name, value]) => [
          name,
          JSON.stringify(value),
        ]),
      ),
      ...(entry.endsWith(".css") ? {} : { format }),
    });
    for (const input of Object.keys(metafile.inputs)) {
      const name = /node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(input)?.[1];
      if (name) this.packages.add(name);
    }
    const bytes = outputFiles[0]?.contents as Uint8Array;
    const final = path.replace("[hash]", fingerprint(bytes));
    this.site.set(final, bytes);
    return final;
  }
}
