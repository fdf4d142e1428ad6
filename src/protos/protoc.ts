/** Runs `protoc`, whose binary comes inside its npm package. */

import { execFile } from "node:child_process";
import { mkdir, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import type { FileDescriptorProto } from "@bufbuild/protobuf/wkt";
import { messageOf } from "../aep/api-error.js";
import { encodeSet } from "../model/descriptors.js";
import { Unservable } from "../model/review.js";
import type { Sources } from "./sources.js";

/** An import that no root has is taken from `compiled`. Gives a descriptor set with all imports. */
export function protoc(
  sources: Sources,
  compiled: readonly FileDescriptorProto[],
): Promise<Uint8Array> {
  return inScratch(async (scratch) => {
    const input = join(scratch, "imports.binpb");
    const output = join(scratch, "api.binpb");
    await writeFile(input, encodeSet(compiled));
    const flags = [
      ...sources.roots.map((root) => `--proto_path=${root}`),
      `--descriptor_set_in=${input}`,
      `--descriptor_set_out=${output}`,
      "--include_imports",
      "--include_source_info",
    ];
    const errors = new Set(await run([...flags, ...sources.names]));
    if (errors.size === 0) return readFile(output);
    // It stops at the first file that has an error.
    for (const name of sources.names.slice(1)) {
      for (const error of await run([...flags, name])) errors.add(error);
    }
    throw new Unservable([...errors]);
  });
}

export function protocOfText(
  name: string,
  text: string,
  compiled: readonly FileDescriptorProto[],
): Promise<Uint8Array> {
  return inScratch(async (root) => {
    await mkdir(dirname(join(root, name)), { recursive: true });
    await writeFile(join(root, name), text);
    return protoc({ roots: [root], names: [name] }, compiled);
  });
}

async function inScratch<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), "protoc-"));
  return work(folder).finally(() => rm(folder, { recursive: true, force: true }));
}

/** Gives the errors, a line each. */
async function run(args: string[]): Promise<string[]> {
  const launcher = createRequire(import.meta.url).resolve("protoc/protoc.cjs");
  try {
    // It would look for a name in the working folder first.
    await promisify(execFile)(process.execPath, [launcher, ...args], { cwd: dirname(launcher) });
    return [];
  } catch (error) {
    const output = error instanceof Error && "stderr" in error ? String(error.stderr) : "";
    const lines = output.split(/\r?\n/).filter((line) => line && !line.includes(" warning: "));
    return lines.length > 0 ? lines : [`protoc failed: ${messageOf(error)}`];
  }
}
