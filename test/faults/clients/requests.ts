/** Random requests on a tree so small that they keep colliding. */

import { randomInt, randomUUID } from "node:crypto";
import type { Deletion, Request } from "./history.js";
import { type Family, familyOf, rootsOf } from "./trees.js";

type Naming = "deletion_id" | "If-Match";
type Variant = "force" | Naming | `${Naming} and force`;
/** A depth counts the IDs in the request; "-" is a list across every parent. */
type Template = [weight: number, kind: Request["kind"], depth: number | "-", variant?: Variant];

/** The top comes back more often than it goes, or little would happen beneath it. */
const TEMPLATES: Record<Family, Template[]> = {
  publisher: [
    [5, "create", 1],
    [6, "apply", 1],
    [3, "update", 1],
    [3, "delete", 1],
    [1, "delete", 1, "force"],
    [4, "undelete", 1],
    [1, "undelete", 1, "force"],
    [1, "undelete", 1, "deletion_id and force"],
    [2, "undelete", 1, "If-Match and force"],
    [1, "erase", 1],
    [1, "erase", 1, "deletion_id"],
    [1, "purge", 1],
    [0.5, "purge", 1, "force"],
    [1, "rollback", 1],
    [3, "get", 1],
    [3, "listDeleted", 0],
    [9, "create", 2],
    [6, "apply", 2],
    [5, "update", 2],
    [8, "delete", 2],
    [3, "delete", 2, "force"],
    [4, "undelete", 2],
    [2, "undelete", 2, "force"],
    [2, "undelete", 2, "deletion_id"],
    [2, "undelete", 2, "deletion_id and force"],
    [3, "undelete", 2, "If-Match"],
    [3, "undelete", 2, "If-Match and force"],
    [2, "erase", 2],
    [2, "erase", 2, "deletion_id"],
    [1, "purge", 2],
    [1, "purge", 2, "force"],
    [2, "rollback", 2],
    [1.5, "archive", 2],
    [4, "unarchive", 2],
    [4, "get", 2],
    [4, "list", 1],
    [5, "listDeleted", 1],
    [10, "create", 3],
    [9, "delete", 3],
    [3, "undelete", 3],
    [2, "undelete", 3, "force"],
    [2, "undelete", 3, "deletion_id"],
    [2, "erase", 3],
    [1, "purge", 3],
    [2, "get", 3],
    [2, "list", 2],
    [3, "list", "-"],
    [4, "listDeleted", 2],
  ],
  store: [
    [8, "create", 1],
    [4, "delete", 1],
    [1, "delete", 1, "force"],
    [6, "undelete", 1],
    [1, "purge", 1],
    [1, "listDeleted", 0],
    [8, "create", 2],
    [3, "update", 2],
    [24, "move", 2],
    [8, "delete", 2],
    [3, "undelete", 2],
    [3, "undelete", 2, "If-Match and force"],
    [2, "erase", 2, "deletion_id"],
    [1, "purge", 2],
    [3, "get", 2],
    [3, "list", 1],
    [4, "listDeleted", 1],
  ],
};

/** A tree, with what its team last saw in the trash at each depth. */
export interface Known {
  name: string;
  deletions: Map<number, Deletion[]>;
}

const oneOf = <T>(items: T[]) => items[randomInt(items.length)] as T;

function byWeight(templates: Template[]) {
  let left = Math.random() * templates.reduce((sum, [weight]) => sum + weight, 0);
  for (const template of templates) {
    left -= template[0];
    if (left < 0) return template;
  }
  return templates[0] as Template;
}

function randomIds(tree: string, depth: number) {
  return [oneOf(rootsOf(tree)), oneOf(["a0", "a1"]), oneOf(["b0", "b1"])].slice(0, depth);
}

const shapeOf = (family: string, [, kind, depth, variant]: Template) =>
  `${kind} at ${family} depth ${depth}${variant ? ` with ${variant}` : ""}`;

export const SHAPES = Object.entries(TEMPLATES).flatMap(([family, templates]) =>
  templates.map((template) => shapeOf(family, template)),
);

let values = 0;

/** The shape is that of the template, and is absent for a list that prepares for it. */
export function randomRequest({ name, deletions }: Known): { request: Request; shape?: string } {
  const family = familyOf(name);
  const template = byWeight(TEMPLATES[family]);
  const [, kind, depth, variant = ""] = template;
  const shape = shapeOf(family, template);
  if (depth === "-") return { request: { kind, ids: [name, "-"] }, shape };

  const request: Request = { kind, ids: randomIds(name, depth), id: randomUUID() };
  if (["create", "update", "apply"].includes(kind)) request.value = `v${values++}`;
  if (kind === "move") request.target = rootsOf(name).find((id) => id !== request.ids[0]);
  if (variant.includes("force")) request.force = true;
  if (variant === "" || variant === "force") return { request, shape };

  const seen = deletions.get(depth) ?? [];
  if (seen.length === 0) return { request: { kind: "listDeleted", ids: request.ids.slice(0, -1) } };
  const { ids, deletionId, etag } = oneOf(seen);
  const naming = variant.includes("If-Match") ? { ifMatch: etag } : { deletionId };
  return { request: { ...request, ids, ...naming }, shape };
}
