/**
 * A filter as a query on one trash table, so that MongoDB passes over what cannot match. No row
 * holds a path, so a path is followed from the top down to the `uid`s that it stands for.
 */

import type { Document } from "mongodb";
import { pathOf, type Resource } from "../../model/resources.js";
import { OPERATORS } from "../lists/indexed-values.js";
import { keyOf, keysStartingWith } from "../rows/layout.js";
import type { Reach } from "../rows/reach.js";
import type { View } from "../rows/view.js";
import { childrenOf, type KeyQuery, MAX_PARENTS, parentsAmong } from "./descend.js";
import { queryForEntry } from "./entry.js";
import { passes, type Test, type TrashFilter } from "./filter.js";

interface Narrowing {
  /** Every match meets it. `true` stands for every row, and `false` for none. */
  query: Document | boolean;
  /** Whether nothing but the matches does. */
  exact: boolean;
}

const exactly = (query: Document | boolean): Narrowing => ({ query, exact: true });
const UNKNOWN: Narrowing = { query: true, exact: false };

function negate({ query, exact }: Narrowing): Narrowing {
  if (!exact) return UNKNOWN;
  return exactly(typeof query === "boolean" ? !query : { $nor: [query] });
}

function combine(kind: "and" | "or", parts: Narrowing[]): Narrowing {
  const decisive = kind === "or";
  if (parts.some(({ query, exact }) => exact && query === decisive)) return exactly(decisive);
  const exact = parts.every((part) => part.exact);
  const queries = parts.map(({ query }) => query).filter((query) => query !== !decisive);
  if (queries.includes(decisive)) return { query: decisive, exact };
  return {
    query: queries.length > 1 ? { [`$${kind}`]: queries } : (queries[0] ?? !decisive),
    exact,
  };
}

export class Narrower {
  /** For all the terms together, so that the query stays small. */
  private parentsLeft = 2 * MAX_PARENTS;

  /** Without `followsPaths`, a test of `original_path` narrows nothing. */
  constructor(
    private readonly view: View,
    private readonly reach: Reach,
    private readonly resource: Resource,
    private readonly followsPaths: boolean,
  ) {}

  async narrow(filter: TrashFilter): Promise<Narrowing> {
    if (filter.kind === "test") return this.test(filter);
    if (filter.kind === "not") return negate(await this.narrow(filter.term));
    const parts: Narrowing[] = [];
    for (const term of filter.terms) parts.push(await this.narrow(term));
    return combine(filter.kind, parts);
  }

  private async test(test: Test): Promise<Narrowing> {
    const { field, operator, value } = test;
    if (field === "resource_type") return exactly(passes(test, this.resource.live.typeName));
    if (operator === "!=") return negate(await this.test({ ...test, operator: "==" }));
    if (field === "path") return exactly(queryForEntry(String(value)) ?? false);
    if (operator === "endsWith" || operator === "contains") return UNKNOWN;
    if (field === "original_path") return this.path(String(value), operator === "startsWith");
    if (operator === "startsWith") return UNKNOWN;
    return exactly({ [field]: { [OPERATORS[operator]]: value } });
  }

  private async path(text: string, isPrefix: boolean): Promise<Narrowing> {
    const { lineage, live } = this.resource;
    const parts = text.split("/");
    const fits = (part: string, index: number): boolean => {
      const name = live.segments[index / 2] ?? "";
      if (index % 2 === 1) return !/[^a-z0-9-]/.test(part);
      return isPrefix && index === parts.length - 1 ? name.startsWith(part) : name === part;
    };
    const length = 2 * lineage.length;
    const isInReach = isPrefix ? parts.length <= length : parts.length === length;
    if (!isInReach || !parts.every(fits)) return exactly(false);
    if (isPrefix && !parts[1] && parts.length <= 2) return exactly(true);
    if (!this.followsPaths) return UNKNOWN;

    const root = typeof this.reach === "string" ? undefined : this.reach;
    const start = root ? `${pathOf(root)}/` : "";
    if (isPrefix && start.startsWith(text)) return exactly(true);
    if (!text.startsWith(start)) return exactly(false);
    let parents = root && [root.row.uid];
    for (const [depth, level] of [...lineage.entries()].slice(root?.ids.length)) {
      const isWhole = !isPrefix || 2 * depth + 2 < parts.length;
      const query = keyQuery(parents, parts[2 * depth + 1] ?? "", isWhole);
      if (level === this.resource) return exactly(query("_key"));
      parents = await parentsAmong(this.view, level, query);
      this.parentsLeft -= parents?.length ?? 0;
      if (!parents || this.parentsLeft < 0) break;
      if (parents.length === 0) return exactly(false);
    }
    return UNKNOWN;
  }
}

/** The rows under these parents, or at the top, whose ID is `id` or starts with it. */
function keyQuery(parents: string[] | undefined, id: string, isWhole: boolean): KeyQuery {
  if (parents && id === "" && !isWhole) return () => childrenOf(parents);
  const keys = (parents ?? [undefined]).map((uid) => keyOf(uid, id));
  if (isWhole) return (field) => ({ [field]: { $in: keys } });
  return (field) => ({ $or: keys.map((key) => ({ [field]: keysStartingWith(key) })) });
}
