/** Runs `protoc`, whose binary comes inside its npm package. */

import { execFile } from "node:child_process";
import { mkdir, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import type { FileDescriptorProto } from "@bufbuild/protobuf/wkt";
import { messageOf } from "../aep/api-error.js";
import { Unservable } from "../model/checks/review.js";
import { encodeSet } from "../model/descriptors/sets.js";
import { causeOf, isFile, readText } from "./files.js";
import type { Sources } from "./sources.js";

const launcher = (): string => createRequire(import.meta.url).resolve("protoc/protoc.cjs");

/** A file of `google/protobuf`, as it comes with this protoc. Some others come with none. */
export function includedText(name: string): string | undefined {
  const path = join(dirname(launcher()), "include", name);
  return isFile(path) ? readText(path) : undefined;
}

const SOURCES = "sources";
const INPUT = "imports.binpb";
const OUTPUT = "api.binpb";

const copyOf = (name: string): string => `${SOURCES}/${name}`;

const FLAGS = [
  `--proto_path=${SOURCES}`,
  `--descriptor_set_in=${INPUT}`,
  `--descriptor_set_out=${OUTPUT}`,
  "--include_imports",
  "--include_source_info",
];

/**
 * Gives a descriptor set with all imports; one that the sources lack is taken from `compiled`.
 * It compiles copies, as protoc reads only UTF-8, and gives `:` and `=` in a path a meaning.
 */
export async function protoc(
  { files, names }: Sources,
  compiled: readonly FileDescriptorProto[],
): Promise<Uint8Array> {
  const imports = encodeSet(compiled);
  const scratch = await mkdtemp(join(tmpdir(), "protoc-")).catch(refuseScratch);
  async function write(name: string, content: string | Uint8Array): Promise<void> {
    await mkdir(dirname(join(scratch, name)), { recursive: true });
    await writeFile(join(scratch, name), content);
  }
  function withOwnPath(line: string): string {
    const [place = ""] = line.split(/:\d+:\d+: |: /);
    const file = files.get(place) ?? files.get(place.slice(copyOf("").length));
    return file ? file.path + line.slice(place.length) : line;
  }
  try {
    await write(INPUT, imports).catch(refuseScratch);
    for (const [name, { text }] of files) await write(copyOf(name), text).catch(refuseScratch);
    const inputs = names.map(copyOf);
    const errors = await run(scratch, inputs);
    if (errors.length === 0) return await readFile(join(scratch, OUTPUT));
    // It stops at the first file that has an error.
    for (const input of inputs.slice(1)) errors.push(...(await run(scratch, [input])));
    throw new Unservable([...new Set(errors.map(withOwnPath))]);
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

function refuseScratch(error: unknown): never {
  const variable = process.platform === "win32" ? "TEMP" : "TMPDIR";
  throw new Error(
    `Cannot compile the protos in the temporary folder ${tmpdir()}: ${causeOf(error)}; ` +
      `set ${variable} to a folder that can be written.`,
  );
}

/** Gives the errors, a line each. */
async function run(cwd: string, inputs: string[]): Promise<string[]> {
  try {
    await promisify(execFile)(process.execPath, [launcher(), ...FLAGS, ...inputs], { cwd });
    return [];
  } catch (error) {
    const output = error instanceof Error && "stderr" in error ? String(error.stderr) : "";
    const lines = output.split(/\r?\n/).filter((line) => line && !line.includes(" warning: "));
    return lines.length > 0 ? lines : [`protoc failed: ${messageOf(error)}`];
  }
}
