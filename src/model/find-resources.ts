/** Finds the resources of an API in its `aep.api.resource` options, and links them up. */

import type { DescMessage } from "@bufbuild/protobuf";
import { EmptySchema } from "@bufbuild/protobuf/wkt";
import { milliseconds } from "../aep/duration.js";
import { emptyMessage } from "../aep/fields.js";
import { checkResourceShape, SYSTEM_FIELDS } from "./checks/resource-shape.js";
import type { Review } from "./checks/review.js";
import { resourceOption, retentionOf } from "./descriptors/annotations.js";
import { messageType } from "./messages/types.js";
import { type Collection, collectionsOf, type Resource } from "./resources.js";

type Declared = Omit<Collection, "role" | "resource">;

const PATTERN = /^(\/[a-z][\w-]*\/\{[\w-]+\})+(\/[a-z][\w-]*)?$/;

const isSingleton = ({ pattern }: Pick<Declared, "pattern">): boolean => !pattern.endsWith("}");

/** Parents come before their children. */
export function findResources(messages: readonly DescMessage[], review: Review): Resource[] {
  const declared = messages
    .flatMap((message) => declare(message, review) ?? [])
    .sort((a, b) => a.segments.length - b.segments.length);
  const named = (singular: string) => declared.find((other) => other.singular === singular);
  const resources: Resource[] = [];

  function parentOf(child: Declared): Resource | undefined {
    const above = child.segments.slice(0, -1).join("/");
    const known = resources.find(({ live }) => live.segments.join("/") === above);
    if (known?.isSingleton) review.refuse(child.type, `its parent (${above}) is a singleton`);
    if (known || above === "") return known;
    const outside = outsideParent(child);
    const parent = parentOf(outside);
    if (parent && !parent.isOutside) {
      const why = `no resource has the pattern of its parent (${above})`;
      review.refuse(child.type, `${why}; only the top of a pattern may be outside the API`);
    }
    resources.push(link(outside, parent, { isOutside: true }));
    return resources.at(-1);
  }

  for (const live of declared) {
    const base = live.singular.replace(/^deleted-|-revision$/, "");
    if (base !== live.singular && named(base)) continue;
    const resource = link(live, parentOf(live), {
      deleted: named(`deleted-${live.singular}`),
      revisions: named(`${live.singular}-revision`),
    });
    sharePresence(resource);
    checkResourceShape(resource, review);
    resources.push(resource);
  }
  refuseNamesakes(resources.flatMap(collectionsOf), review);
  return resources;
}

/** A sibling may be proto3 where its resource is not, and shows the same rows. */
function sharePresence({ live, deleted }: Resource): void {
  for (const { name, unsetAs } of live.type.fields) {
    const mirrored = deleted?.type.byName.get(name);
    if (mirrored?.shape === "single" && unsetAs !== undefined) mirrored.hasPresence = true;
  }
}

function declare(descriptor: DescMessage, review: Review): Declared | undefined {
  const option = resourceOption(descriptor);
  if (!option) return undefined;
  const { type: typeName, singular } = option;
  const [pattern = "", ...others] = option.pattern;
  const plural = option.plural || (isSingleton({ pattern }) ? singular : "");
  const faults = [
    (others.length > 0 || !PATTERN.test(`/${pattern}`)) &&
      "give it one pattern, of collections and {id}s in turn, and for a singleton one word more",
    ![singular, plural].every((name) => /^[a-z][a-z0-9-]*$/.test(name)) &&
      "give it a singular and a plural, in kebab case",
    typeName === "" && "give it a type, such as library.example.com/shelf",
  ].filter((why) => why !== false);
  for (const why of faults) review.refuse(descriptor, why);
  if (faults.length > 0) return undefined;
  const segments = pattern.split("/").filter((_, index) => index % 2 === 0);
  const type = messageType(descriptor);
  return { typeName, singular, plural, pattern, segments, type, descriptor };
}

/** All that is known of it is in the pattern of its child. */
function outsideParent(child: Declared): Declared {
  const segments = child.segments.slice(0, -1);
  const parts = child.pattern.split("/").slice(0, isSingleton(child) ? -1 : -2);
  const singular = (parts.at(-1) ?? "").replace(/^\{|([_-]id)?\}$/g, "").replaceAll("_", "-");
  return {
    typeName: child.typeName.replace(/[^/]*$/, singular),
    singular,
    plural: segments.join("-"),
    pattern: parts.join("/"),
    segments,
    type: messageType(EmptySchema),
    descriptor: EmptySchema,
  };
}

function link(
  live: Declared,
  parent: Resource | undefined,
  related: { deleted?: Declared; revisions?: Declared; isOutside?: boolean },
): Resource {
  // A resource and its collections point at each other, so one of them has to start out empty.
  const resource = {} as Resource;
  const retention = retentionOf(live.descriptor);
  parent?.children.push(resource);
  return Object.assign(resource, {
    singular: live.singular,
    parent,
    children: [],
    isOutside: related.isOutside === true,
    isSingleton: isSingleton(live),
    retentionMs: retention === undefined ? undefined : milliseconds(retention),
    initial: () => emptyMessage(live.type),
    lineage: [...(parent?.lineage ?? []), resource],
    ownFields: live.type.fields.filter(({ name }) => !SYSTEM_FIELDS.has(name)),
    uniqueFields: live.type.fields.filter(({ unique }) => unique),
    live: { ...live, role: "live", resource },
    deleted: related.deleted && { ...related.deleted, role: "deleted", resource },
    revisions: related.revisions && { ...related.revisions, role: "revisions", resource },
  } satisfies Resource);
}

/** Tables go by the plural, jobs by the singular, and paths by the pattern. */
function refuseNamesakes(collections: readonly Collection[], review: Review): void {
  for (const property of ["singular", "plural", "segments"] as const) {
    for (const one of collections) {
      const first = collections.find((other) => `${other[property]}` === `${one[property]}`);
      if (!first || first === one) continue;
      const [declared, other] = one.resource.isOutside ? [first, one] : [one, first];
      const shared = property === "segments" ? "pattern" : property;
      const subject = declared.resource.isOutside ? declared.pattern : declared.type;
      review.refuse(subject, `${other.pattern} has the same ${shared}; give each its own`);
    }
  }
}
