/** Descriptor sets, and whose each file in them is. */

import { readFileSync } from "node:fs";
import {
  create,
  createFileRegistry,
  type DescFile,
  type FileRegistry,
  fromBinary,
  toBinary,
} from "@bufbuild/protobuf";
import {
  type FileDescriptorProto,
  FileDescriptorSetSchema,
  StructSchema,
} from "@bufbuild/protobuf/wkt";

/** A descriptor set, or where it is. */
export type Descriptors = Uint8Array | URL | string;

/** Health, reflection, errors, operations and the Trash service. */
export const ENGINE_DESCRIPTORS = new URL("../../gen/engine.binpb", import.meta.url);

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

export function filesIn(set: Descriptors): FileDescriptorProto[] {
  const bytes = set instanceof Uint8Array ? set : readFileSync(set);
  return fromBinary(FileDescriptorSetSchema, bytes).file;
}

/** Where two have the same name, the first is kept. */
function setOf(files: readonly FileDescriptorProto[]) {
  const file = files.filter((one, i) => files.findIndex(({ name }) => name === one.name) === i);
  return create(FileDescriptorSetSchema, { file });
}

export const encodeSet = (files: readonly FileDescriptorProto[]): Uint8Array =>
  toBinary(FileDescriptorSetSchema, setOf(files));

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
  // No proto need import `Struct`, but the variables of an error travel in one.
  const files = [...filesIn(descriptors), ...filesIn(ENGINE_DESCRIPTORS), StructSchema.file.proto];
  return createFileRegistry(setOf(files));
}
