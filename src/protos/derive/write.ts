/** The `derive` command: writes all that is served, with its imports, as protos. */

import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, resolve, sep } from "node:path";
import { withImports } from "../../model/descriptors/sets.js";
import type { Opened } from "../open.js";
import { Printer } from "../print.js";
import { includedText } from "../protoc.js";
import { bufConfig, filesListedIn, isDeriveOutput } from "./buf-config.js";

/** Gives the names of the protos that it wrote. */
export function writeProtos({ api, source }: Opened, folder: string): string[] {
  if (existsSync(folder) && readdirSync(folder).length > 0 && !isDeriveOutput(folder)) {
    throw new Error(`${folder} holds other files; give --out a new or empty folder.`);
  }
  function pathOf(name: string): string {
    const path = resolve(folder, name);
    if (path.startsWith(resolve(folder) + sep)) return path;
    throw new Error(`The file name ${name} leads out of ${folder}.`);
  }
  const { registry } = api;
  // An operation names these only in an option, and a client needs them to read its result.
  const types = [...api.services, "undelete.v1.BulkUndeleteResult"];
  const files = [...withImports(types.flatMap((name) => registry.get(name)?.file ?? []))].sort(
    (a, b) => (a.proto.name < b.proto.name ? -1 : 1),
  );
  const printer = new Printer(registry);
  const outputs = files.map((file) => {
    const { name } = file.proto;
    const text = includedText(name) ?? source.texts?.get(name) ?? printer.file(file);
    return { path: pathOf(name), text };
  });
  for (const path of filesListedIn(folder).map(pathOf)) rmSync(path, { force: true });
  for (const { path, text } of [{ path: pathOf("buf.yaml"), text: bufConfig(files) }, ...outputs]) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
  return files.map(({ proto }) => proto.name);
}
