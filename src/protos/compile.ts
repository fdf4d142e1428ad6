/** From a folder, a `.proto` or a descriptor set to descriptors that lack no import. */

import { existsSync, readFileSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import {
  EmptySchema,
  FieldMaskSchema,
  type FileDescriptorProto,
  StructSchema,
} from "@bufbuild/protobuf/wkt";
import * as validate from "@bufbuild/protovalidate/gen/buf/validate/validate_pb.js";
import { ENGINE_DESCRIPTORS, encodeSet, filesIn } from "../model/descriptors.js";
import { googleDialect } from "../model/dialect.js";
import { protoc } from "./protoc.js";
import { findSources } from "./sources.js";

/** `google/api`, `google/rpc` and `google/type`. */
const GOOGLE_DESCRIPTORS = new URL("../../gen/imports.binpb", import.meta.url);

interface Compiled {
  descriptors: Uint8Array;
  /** The text of each file that was read as source, by its name. */
  texts: Map<string, string>;
}

/** What an API may import without having a copy. */
export const suppliedFiles = (): FileDescriptorProto[] => [
  ...filesIn(ENGINE_DESCRIPTORS),
  ...filesIn(GOOGLE_DESCRIPTORS),
  FieldMaskSchema.file.proto,
  validate.file_buf_validate_validate.proto,
];

export async function compile(where: string | URL): Promise<Compiled> {
  const path = where instanceof URL ? fileURLToPath(where) : resolve(where);
  if (!existsSync(path)) {
    throw new Error(`${path} does not exist; name a folder, a .proto or a descriptor set.`);
  }
  if (statSync(path).isDirectory() || path.endsWith(".proto")) return compileSources(path);
  // protoc has these itself, but it is not run here.
  const wellKnown = [EmptySchema, StructSchema].map(({ file }) => file.proto);
  const descriptors = encodeSet(readSet(path), [...suppliedFiles(), ...wellKnown]);
  return { descriptors, texts: new Map() };
}

async function compileSources(path: string): Promise<Compiled> {
  const sources = findSources(path);
  if (sources.names.length === 0) throw new Error(`${path} holds no .proto file of an API.`);
  const textsOf = (names: string[]) =>
    names.flatMap((name) => {
      const file = sources.roots.map((root) => join(root, name)).find(existsSync);
      return file ? [[name, readFileSync(file, "utf8")] as const] : [];
    });
  const descriptors = await protoc(sources, suppliedFiles()).catch((error: unknown) => {
    // Such an API imports much that is not supplied, and finding it all would be in vain.
    const texts = textsOf(sources.names);
    const using = (option: string) => texts.find(([, text]) => text.includes(option))?.[0];
    const google = using("(google.api.resource)");
    throw google && !using("(aep.api.resource)") ? googleDialect(google) : error;
  });
  return { descriptors, texts: new Map(textsOf(filesIn(descriptors).map(({ name }) => name))) };
}

function readSet(path: string): FileDescriptorProto[] {
  const bytes = readFileSync(path);
  try {
    const files = filesIn(bytes);
    if (files.length > 0) return files;
  } catch {
    // The library's message is about bytes, and would not help.
  }
  throw new Error(`${path} is neither a .proto nor a binary descriptor set.`);
}
