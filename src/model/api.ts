/** Builds the model of an API from its descriptors and stubs, once, at start-up. */

import { readFileSync } from "node:fs";
import { create, createFileRegistry, type FileRegistry, fromBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema, StructSchema } from "@bufbuild/protobuf/wkt";
import { commentOf } from "./annotations.js";
import { findResources } from "./find-resources.js";
import { compileMethods, type Method } from "./methods.js";
import type { Resource } from "./resources.js";
import type { ServiceStubs } from "./stubs.js";
import { TRASH_SERVICE, trashService } from "./trash-service.js";
import { unservable } from "./unservable.js";

/** What `buf` makes from an API's protos. */
export interface ApiSource {
  /** The ts-proto generic definition of the service. */
  service: ServiceStubs;
  /** The descriptor set from `buf build`, or where it is. */
  descriptors: Uint8Array | URL | string;
}

export interface Api {
  /** Such as `bookstore`: names the command, the default database and the scopes. */
  shortName: string;
  /** Such as `bookstore.example.com`: the first part of each resource type. */
  name: string;
  /** The full name of the API's own service, or of its first. */
  serviceName: string;
  /** The full names of all that are served, the Trash service last. */
  services: readonly string[];
  comment: string;
  resources: readonly Resource[];
  /** Those of every service. */
  methods: readonly Method[];
  /** What the start has to tell: what is declared, and not served in full. */
  notices: readonly string[];
  /** The API's own files, and those of health, reflection and errors. */
  registry: FileRegistry;
}

const ENGINE_DESCRIPTORS = new URL("../../gen/engine.binpb", import.meta.url);

export const shortNameOf = ({ service }: ApiSource): string =>
  service.fullName.replace(/.*\./, "").toLowerCase();

export function loadApi(source: ApiSource): Api {
  const { fullName } = source.service;
  const registry = loadRegistry([source.descriptors, ENGINE_DESCRIPTORS]);
  const service = registry.getService(fullName);
  if (!service) throw unservable(fullName, "the descriptor set lacks it; generate it again");
  const resources = findResources(registry, service.file.proto.package);
  const name = resources[0]?.live.typeName.split("/")[0];
  if (!name) throw unservable(fullName, "no message in its package has an aep.api.resource type");
  const methods = compileMethods(service.methods, source.service, resources);
  const trash = trashService(registry, methods);
  return {
    shortName: shortNameOf(source),
    name,
    serviceName: fullName,
    services: [fullName, TRASH_SERVICE],
    comment: commentOf(service),
    resources,
    methods: [...methods, ...trash.methods],
    notices: trash.notices,
    registry,
  };
}

/** Where two sets hold the same file, the first one's copy is used. */
function loadRegistry(sets: ApiSource["descriptors"][]): FileRegistry {
  const files = sets
    .map((set) => (set instanceof Uint8Array ? set : readFileSync(set)))
    .flatMap((bytes) => fromBinary(FileDescriptorSetSchema, bytes).file)
    // No proto imports it, but the variables of an error travel in one.
    .concat(StructSchema.file.proto);
  const file = files.filter((one, i) => files.findIndex(({ name }) => name === one.name) === i);
  return createFileRegistry(create(FileDescriptorSetSchema, { file }));
}
