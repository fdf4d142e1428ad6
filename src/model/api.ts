/** Builds the model of an API from its descriptors, once, at start-up. */

import type { DescMessage, DescService, FileRegistry } from "@bufbuild/protobuf";
import type { Message, MessageType } from "../aep/fields.js";
import { refuseGoogleDialect } from "./checks/dialect.js";
import { checkOptions } from "./checks/options.js";
import { checkOwnCode, type OwnCode } from "./checks/own-code.js";
import { Review, Unservable } from "./checks/review.js";
import { keepsRevisions, resourceOption } from "./descriptors/annotations.js";
import {
  type Descriptors,
  isDerived,
  isSupplied,
  loadRegistry,
  withImports,
} from "./descriptors/sets.js";
import { commentOf } from "./descriptors/source-info.js";
import { ENGINE_SERVICES, engineMethods } from "./engine-services.js";
import { findMethods } from "./find-methods.js";
import { findResources } from "./find-resources.js";
import type { ServiceStubs } from "./messages/stubs.js";
import type { Method } from "./methods.js";
import type { Resource } from "./resources.js";

export interface ApiSource extends OwnCode {
  descriptors: Descriptors;
  /** With stubs, only their service is served. Without, every service in the descriptors is. */
  service?: ServiceStubs;
}

export interface Api {
  /** Such as `bookstore`: names the default database, the scopes and the metrics. */
  shortName: string;
  /** Such as `bookstore.example.com`: the first part of each resource type. */
  name: string;
  /** The full name of the API's own service, or of its first. */
  serviceName: string;
  /** The full names of all that are served, the engine's own last. */
  services: readonly string[];
  comment: string;
  resources: readonly Resource[];
  /** Those of every service. */
  methods: readonly Method[];
  /** What the start has to tell: what is declared, and not served in full. */
  notices: readonly string[];
  /** The API's own files, and those of health, reflection and errors. */
  registry: FileRegistry;
  /** Only where the protos import `buf.validate`. */
  protoRules?: ProtoRules;
}

/** Each check throws an `ApiError` that names every field at fault. */
export interface ProtoRules {
  /** Undefined if there is nothing to check. */
  requestCheck(method: Method): ((request: Message) => void) | undefined;
  /** The rules see `after` together with `filled`, the fields that the engine sets. */
  checkResource(type: MessageType, after: Message, before?: Message, filled?: Message): void;
}

export const shortNameOf = (service: ServiceStubs): string =>
  service.fullName.replace(/.*\./, "").toLowerCase();

/** For descriptors from which nothing is left to derive. */
export function loadApi(source: ApiSource): Api {
  const review = new Review();
  const api = reviewApi(source, review);
  for (const { resource, role } of missingCollections(api)) {
    const name =
      role === "deleted" ? `deleted-${resource.singular}` : `${resource.singular}-revision`;
    review.refuse(resource.live.type, `the resource ${name} is neither declared nor derived`);
  }
  review.finish();
  return api;
}

/** The model holds together only if the review finds nothing to refuse. */
export function reviewApi(source: ApiSource, review: Review): Api {
  const registry = loadRegistry(source.descriptors);
  const services = servicesOf(registry, source.service, review);
  const [first] = services;
  const messages = [...registry]
    .filter((element) => element.kind === "message")
    .filter((message) => message.file.proto.package === first.file.proto.package);
  refuseGoogleDialect(messages);
  const resources = findResources(messages, review);
  const declared = resources.filter(({ isOutside }) => !isOutside);
  const name = declared[0]?.live.typeName.split("/")[0] ?? "";
  if (!name) review.refuse(first, "no message in its package has a usable aep.api.resource option");
  const methods = findMethods(services, resources, source, review);
  checkOwnCode(source, { resources: declared, methods, registry }, review);
  checkOptions({ resources: declared, methods, messages, registry }, review);
  return {
    // Without stubs no one service names the API, and another may be added at any time.
    shortName: source.service ? shortNameOf(source.service) : firstLabelOf(name),
    name,
    serviceName: first.typeName,
    services: [...services.map(({ typeName }) => typeName), ...ENGINE_SERVICES],
    comment: commentOf(first),
    resources,
    methods: [...methods, ...engineMethods(registry, methods, review)],
    notices: [...review.notices],
    registry,
  };
}

/** In a form that can start the name of a metric. */
const firstLabelOf = (domain: string): string =>
  domain
    .toLowerCase()
    .replace(/\..*/, "")
    .replace(/\W|^(?=\d)/g, "_");

function servicesOf(
  registry: FileRegistry,
  stubs: ServiceStubs | undefined,
  review: Review,
): [DescService, ...DescService[]] {
  const all = [...registry].filter((element) => element.kind === "service");
  const own = all.filter(({ typeName, file }) =>
    stubs ? typeName === stubs.fullName : !isSupplied(file) && !isDerived(file),
  );
  const imported = importedServices(own, registry);
  for (const { typeName } of imported) review.notice(`${typeName} is only imported, not served.`);
  const [first, ...others] = own.filter((service) => !imported.includes(service));
  if (!first) {
    throw new Unservable([
      stubs
        ? `Cannot serve ${stubs.fullName}: the descriptor set lacks it; generate it again.`
        : "The protos have no service; name the folder or the file that has one.",
    ]);
  }
  const isBeside = ({ file }: DescService) => file.proto.package === first.file.proto.package;
  for (const other of others.filter((service) => !isBeside(service))) {
    review.refuse(other, `it is not in ${first.file.proto.package}; serve one package at a time`);
  }
  return [first, ...[...others, ...all.filter(({ file }) => isDerived(file))].filter(isBeside)];
}

/** Those in a package that has no resources, and from which a service with resources imports. */
function importedServices(services: DescService[], registry: FileRegistry): DescService[] {
  const packageOf = ({ file }: DescService | DescMessage) => file.proto.package;
  if (new Set(services.map(packageOf)).size < 2) return [];
  const messages = [...registry].filter((element) => element.kind === "message");
  const withResources = new Set(messages.filter(resourceOption).map(packageOf));
  const serving = services.filter((service) => withResources.has(packageOf(service)));
  const reached = [...withImports(serving.map(({ file }) => file))];
  return services.filter(
    (service) =>
      !serving.includes(service) &&
      reached.some(({ proto }) => proto.package === packageOf(service)),
  );
}

export interface Missing {
  resource: Resource;
  role: "deleted" | "revisions";
}

/** No delete may lose data, so whatever has a Delete needs a trash. */
export function missingCollections({ resources, methods }: Api): Missing[] {
  const isDeletable = (resource: Resource) =>
    methods.some(({ action }) => action.verb === "delete" && action.collection === resource.live);
  const missing: Missing[] = [];
  for (const resource of resources) {
    if (!resource.deleted && isDeletable(resource)) missing.push({ resource, role: "deleted" });
    if (!resource.revisions && keepsRevisions(resource.live.descriptor)) {
      missing.push({ resource, role: "revisions" });
    }
  }
  return missing;
}
