/** Random requests on a tree so small that they keep colliding. */

import { randomInt } from "node:crypto";
import type { Request } from "./history.js";

type Template = [weight: number, kind: Request["kind"], path: string, force?: boolean];

/** Publishers come back more often than they go, or little would happen beneath them. */
const TEMPLATES: Template[] = [
  [5, "create", "p"],
  [3, "update", "p"],
  [3, "delete", "p"],
  [1, "delete", "p", true],
  [4, "undelete", "p"],
  [1, "undelete", "p", true],
  [3, "get", "p"],
  [2, "listDeleted", ""],
  [9, "create", "p/b"],
  [6, "update", "p/b"],
  [7, "delete", "p/b"],
  [2, "delete", "p/b", true],
  [5, "undelete", "p/b"],
  [2, "undelete", "p/b", true],
  [4, "get", "p/b"],
  [4, "list", "p"],
  [2, "listDeleted", "p"],
  [9, "create", "p/b/e"],
  [8, "delete", "p/b/e"],
  [3, "undelete", "p/b/e"],
  [2, "undelete", "p/b/e", true],
  [2, "get", "p/b/e"],
  [2, "list", "p/b"],
  [3, "list", "p/-"],
  [2, "listDeleted", "p/b"],
];

const WEIGHTED = TEMPLATES.flatMap((template) => Array<Template>(template[0]).fill(template));

export const shapeOf = ({ kind, ids, force }: Request) =>
  `${kind} at depth ${ids.length}${force ? " with force" : ""}`;

let values = 0;

function fill([, kind, path, force]: Template, tree: string): Request {
  const idOf = (part: string) => ({ p: tree, "-": "-" })[part] ?? `${part}${randomInt(2)}`;
  const ids = path.split("/").filter(Boolean).map(idOf);
  const value = kind === "create" || kind === "update" ? `v${values++}` : undefined;
  return { kind, ids, force, value };
}

export const SHAPES = new Set(TEMPLATES.map((template) => shapeOf(fill(template, "t"))));

export const randomRequest = (tree: string) =>
  fill(WEIGHTED[randomInt(WEIGHTED.length)] as Template, tree);
