/** From a folder, a `.proto` or a descriptor set to descriptors that lack no import. */

import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import {
  EmptySchema,
  FieldMaskSchema,
  type FileDescriptorProto,
  StructSchema,
} from "@bufbuild/protobuf/wkt";
import * as validate from "@bufbuild/protovalidate/gen/buf/validate/validate_pb.js";
import { googleDialect } from "../model/checks/dialect.js";
import { ENGINE_DESCRIPTORS, encodeSet, filesIn } from "../model/descriptors/sets.js";
import { replacementsFor } from "./copies.js";
import { isFolder, PROTO_SUFFIX, reading } from "./files.js";
import { protoc } from "./protoc.js";
import { findSources } from "./sources.js";

/** `google/api`, `google/rpc` and `google/type`. */
const GOOGLE_DESCRIPTORS = new URL("../../gen/imports.binpb", import.meta.url);

export interface Compiled {
  descriptors: Uint8Array;
  /** The text of each file that was read as source, by its name. */
  texts: ReadonlyMap<string, string>;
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
  if (isFolder(path) || PROTO_SUFFIX.test(path)) return compileSources(path);
  return complete(readSet(path), new Map());
}

/** With the supplied files in place of those that are missing or older. */
export function complete(files: FileDescriptorProto[], texts: Compiled["texts"]): Compiled {
  // protoc has the last two itself, but may not have been run.
  const supplied = [...suppliedFiles(), EmptySchema.file.proto, StructSchema.file.proto];
  const newer = new Map(replacementsFor(files, supplied).map((file) => [file.name, file]));
  const current = files.map((file) => newer.get(file.name) ?? file);
  return {
    descriptors: encodeSet(current, supplied),
    texts: new Map([...texts].filter(([name]) => !newer.has(name))),
  };
}

async function compileSources(path: string): Promise<Compiled> {
  const sources = findSources(path);
  if (sources.names.length === 0) throw new Error(`${path} holds no .proto file of an API.`);
  const texts = new Map([...sources.files].map(([name, { text }]) => [name, text]));
  const descriptors = await protoc(sources, suppliedFiles()).catch((error: unknown) => {
    // Such an API imports much that is not supplied, and finding it all would be in vain.
    const using = (option: string) =>
      sources.names.find((name) => texts.get(name)?.includes(option));
    const google = using("(google.api.resource)");
    throw google && !using("(aep.api.resource)") ? googleDialect(google) : error;
  });
  return complete(filesIn(descriptors), texts);
}

function readSet(path: string): FileDescriptorProto[] {
  const bytes = reading(path, (one) => readFileSync(one));
  try {
    const files = filesIn(bytes);
    if (files.length > 0) return files;
  } catch {
    // The library's message is about bytes, and would not help.
  }
  throw new Error(`${path} is neither a .proto nor a binary descriptor set.`);
}
