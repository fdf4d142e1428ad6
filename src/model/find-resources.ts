/** Finds the resources of an API in its `aep.api.resource` options, and links them up. */

import type { DescMessage, Registry } from "@bufbuild/protobuf";
import { resourceOption } from "./annotations.js";
import { messageType } from "./message-types.js";
import { checkResourceShape, SYSTEM_FIELDS } from "./resource-shape.js";
import type { Collection, Resource } from "./resources.js";
import { unservable } from "./unservable.js";

type Declared = Omit<Collection, "role" | "resource">;

/** Parents come before their children. */
export function findResources(registry: Registry, packageName: string): Resource[] {
  const declared = [...registry]
    .filter((element) => element.kind === "message")
    .filter((message) => message.file.proto.package === packageName)
    .flatMap((message) => declare(message) ?? [])
    .sort((a, b) => a.segments.length - b.segments.length);
  const named = (singular: string) => declared.find((other) => other.singular === singular);
  const resources: Resource[] = [];
  for (const live of declared) {
    const base = live.singular.replace(/^deleted-|-revision$/, "");
    if (base !== live.singular && named(base)) continue;
    const related = {
      deleted: named(`deleted-${live.singular}`),
      revisions: named(`${live.singular}-revision`),
    };
    const resource = link(live, related, findParent(live, resources));
    checkResourceShape(resource);
    resources.push(resource);
  }
  return resources;
}

function declare(descriptor: DescMessage): Declared | undefined {
  const option = resourceOption(descriptor);
  if (!option) return undefined;
  const { type: typeName, singular, plural } = option;
  const [pattern = "", ...others] = option.pattern;
  if (others.length > 0 || !/^(\/[a-z][a-z0-9-]*\/\{\w+\})+$/.test(`/${pattern}`)) {
    throw unservable(descriptor.typeName, "give it one pattern, of collections and {id}s in turn");
  }
  if (![singular, plural].every((name) => /^[a-z][a-z0-9-]*$/.test(name))) {
    throw unservable(descriptor.typeName, "give it a singular and a plural, in kebab case");
  }
  const segments = pattern.split("/").filter((_, index) => index % 2 === 0);
  const type = messageType(descriptor);
  return { typeName, singular, plural, pattern, segments, type, descriptor };
}

function findParent(child: Declared, resources: Resource[]): Resource | undefined {
  const above = child.segments.slice(0, -1).join("/");
  const parent = resources.find(({ live }) => live.segments.join("/") === above);
  if (parent || above === "") return parent;
  throw unservable(child.type.fullName, `no resource has the pattern of its parent (${above})`);
}

function link(
  live: Declared,
  related: Record<"deleted" | "revisions", Declared | undefined>,
  parent: Resource | undefined,
): Resource {
  // A resource and its collections point at each other, so one of them has to start out empty.
  const resource = {} as Resource;
  parent?.children.push(resource);
  return Object.assign(resource, {
    singular: live.singular,
    parent,
    children: [],
    lineage: [...(parent?.lineage ?? []), resource],
    ownFields: live.type.fields.filter(({ name }) => !SYSTEM_FIELDS.has(name)),
    live: { ...live, role: "live", resource },
    deleted: related.deleted && { ...related.deleted, role: "deleted", resource },
    revisions: related.revisions && { ...related.revisions, role: "revisions", resource },
  } satisfies Resource);
}
