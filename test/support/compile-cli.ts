/** The `bookstore` command as JavaScript, which starts in a third of the time that tsx takes. */

import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build, type Plugin } from "esbuild";

/** Each module goes on finding its files, such as the descriptors, from where its source is. */
const keepLocations: Plugin = {
  name: "keep-locations",
  setup({ onLoad }) {
    onLoad({ filter: /\.ts$/ }, async ({ path }) => {
      const source = await readFile(path, "utf8");
      const location = JSON.stringify(pathToFileURL(path));
      return { contents: source.replaceAll("import.meta.url", location), loader: "ts" };
    });
  },
};

/** Dependencies are loaded as a user's are, so `folder` must be inside the checkout. */
export async function compileCli(folder: string): Promise<string> {
  await build({
    entryPoints: ["src/bookstore/cli.ts"],
    outdir: folder,
    outExtension: { ".js": ".mjs" },
    bundle: true,
    splitting: true,
    packages: "external",
    platform: "node",
    format: "esm",
    plugins: [keepLocations],
  });
  return join(folder, "cli.mjs");
}
