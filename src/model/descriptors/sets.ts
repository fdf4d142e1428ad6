/** Descriptor sets, and whose each file in them is. */

import { readFileSync } from "node:fs";
import {
  create,
  createFileRegistry,
  type DescEnum,
  type DescFile,
  type DescMessage,
  type FileRegistry,
  fromBinary,
  toBinary,
} from "@bufbuild/protobuf";
import { BinaryReader, WireType } from "@bufbuild/protobuf/wire";
import {
  type FileDescriptorProto,
  FileDescriptorProtoSchema,
  FileDescriptorSetSchema,
  StructSchema,
} from "@bufbuild/protobuf/wkt";

/** A descriptor set, or where it is. */
export type Descriptors = Uint8Array | URL | string;

/** Health, reflection, errors, operations, and the Trash and History services. */
export const ENGINE_DESCRIPTORS = new URL("../../../gen/engine.binpb", import.meta.url);

/** The name of the file that the engine writes for an API, in the folder of its service. */
export const DERIVED_FILE = "derived_recovery.proto";

export const isDerived = ({ proto }: DescFile): boolean =>
  proto.name.split("/").at(-1) === DERIVED_FILE;

/** Packages that APIs import, and that are no part of one. */
const SUPPLIED = [
  "aep.api",
  "buf.validate",
  "google.api",
  "google.longrunning",
  "google.protobuf",
  "google.rpc",
  "google.type",
  "grpc.health",
  "grpc.reflection",
  "undelete.v1",
];

export const isSuppliedPackage = (name: string): boolean =>
  SUPPLIED.some((supplied) => `${name}.`.startsWith(`${supplied}.`));

export const isSupplied = ({ proto }: DescFile): boolean => isSuppliedPackage(proto.package);

/** In a descriptor, only an enum's ranges include their ends. */
export const reservedRanges = ({
  kind,
  proto,
}: DescMessage | DescEnum): [first: number, last: number][] =>
  proto.reservedRange.map(({ start, end }) => [start, kind === "enum" ? end : end - 1]);

/** The first field of a set is its files, and the first of a file is its name. */
function* firstFieldsIn(message: Uint8Array): Generator<Uint8Array> {
  const reader = new BinaryReader(message);
  while (reader.pos < reader.len) {
    const [number, type] = reader.tag();
    if (number === 1 && type === WireType.LengthDelimited) yield reader.bytes();
    else reader.skip(type, number);
  }
}

/** Decoding is much of a start, so a file that `skips` names is not decoded. */
export function filesIn(
  set: Descriptors,
  skips?: (name: string) => boolean,
): FileDescriptorProto[] {
  return [...firstFieldsIn(set instanceof Uint8Array ? set : readFileSync(set))]
    .filter((file) => !skips?.(Buffer.concat([...firstFieldsIn(file)]).toString()))
    .map((file) => fromBinary(FileDescriptorProtoSchema, file));
}

/**
 * Puts each file after those that it imports, which may also come from `spares`. Where two have the
 * same name, the first is kept.
 */
function setOf(files: readonly FileDescriptorProto[], spares: readonly FileDescriptorProto[] = []) {
  const pool = [...files, ...spares];
  const ordered: FileDescriptorProto[] = [];
  const seen = new Set<string>();
  function add(name: string, importer: string): void {
    if (seen.has(name)) return;
    seen.add(name);
    const file = pool.find((one) => one.name === name);
    if (!file) throw new Error(`${importer} imports ${name}; build the set with its imports.`);
    for (const imported of file.dependency) add(imported, name);
    ordered.push(file);
  }
  for (const { name } of files) add(name, "");
  return create(FileDescriptorSetSchema, { file: ordered });
}

export const encodeSet = (...files: Parameters<typeof setOf>): Uint8Array =>
  toBinary(FileDescriptorSetSchema, setOf(...files));

/** The files, and all that they import by any way. */
export function withImports(
  files: readonly DescFile[],
  found = new Set<DescFile>(),
): Set<DescFile> {
  for (const file of files) {
    if (!found.has(file)) withImports(file.dependencies, found.add(file));
  }
  return found;
}

export function loadRegistry(descriptors: Descriptors): FileRegistry {
  // An API's copies of these may be from another release.
  const own = filesIn(descriptors, (name) =>
    /^undelete\/v1\/(history|options|trash|undelete)\./.test(name),
  );
  const engine = filesIn(ENGINE_DESCRIPTORS, (name) => own.some((file) => file.name === name));
  // No proto need import `Struct`, but the variables of an error travel in one.
  return createFileRegistry(setOf([...own, ...engine, StructSchema.file.proto]));
}
