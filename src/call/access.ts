/** Which scope each method needs. This is the only place that says so. */

import type { Action, OwnVerb } from "../model/methods.js";
import type { Tenant } from "./tenant.js";

export const SCOPES = ["read", "write", "restore", "purge"] as const;
export type Scope = (typeof SCOPES)[number];

/** What a verified token says. */
export type Claims = Readonly<Record<string, unknown>>;

export interface Caller {
  /** The subject of the token; empty without authentication. */
  id: string;
  scopes: ReadonlySet<Scope>;
  claims: Claims;
  /** Absent for an operator, and where there are no tenants. */
  tenant?: Tenant | undefined;
}

/** A caller who has not been let in yet. */
export const STRANGER: Caller = { id: "", scopes: new Set(), claims: Object.freeze({}) };

/** Every caller of a server that has no access control. */
export const UNRESTRICTED: Caller = { ...STRANGER, scopes: new Set(SCOPES) };

/** The server, when it goes on with work that it has already allowed. It only needs to look. */
export const THE_SERVER: Caller = { ...STRANGER, scopes: new Set(["read", "restore"]) };

/** To any other caller, a deleted resource is one that never existed. */
export const seesTrash = (caller: Caller): boolean => caller.scopes.has("restore");

/** A caller only ever sees its own operations, so whoever can start one may follow it. */
const FOLLOW_OPERATIONS = ["read", "write", "restore"] as const;

const scopesByVerb: Record<Exclude<Action["verb"], OwnVerb>, readonly Scope[]> = {
  get: ["read"],
  list: ["read"],
  inspect: ["read", "restore"],
  create: ["write"],
  update: ["write"],
  apply: ["write"],
  delete: ["write"],
  rollback: ["write"],
  undelete: ["restore"],
  bulkUndelete: ["restore"],
  erase: ["purge"],
  purge: ["purge"],
  getOperation: FOLLOW_OPERATIONS,
  listOperations: FOLLOW_OPERATIONS,
  waitOperation: FOLLOW_OPERATIONS,
  cancelOperation: ["write", "restore"],
  listTrash: ["restore"],
  getTrashEntry: ["restore"],
  listTrashContents: ["restore"],
  summarizeTrash: ["restore"],
  searchTrash: ["restore"],
  describeTrash: SCOPES,
  restoreTrash: ["restore"],
  extendTrash: ["restore"],
  eraseTrash: ["purge"],
  listChanges: ["restore"],
  getChange: ["restore"],
  summarizeChanges: ["restore"],
  describeHistory: ["restore"],
  undoChanges: ["restore"],
  unimplemented: SCOPES,
};

/** Each of these is needed as well. */
const furtherScopes: Partial<Record<Action["verb"], readonly Scope[]>> = {
  // Erasing by a filter tells what is in the trash.
  eraseTrash: ["restore"],
  // The history tells of live resources and of deleted ones.
  listChanges: ["read"],
  getChange: ["read"],
  summarizeChanges: ["read"],
  describeHistory: ["read"],
  undoChanges: ["read", "write"],
};

export const furtherScopesFor = ({ verb }: Action): readonly Scope[] => furtherScopes[verb] ?? [];

/** Any one of the scopes is enough. A custom method has only the one that it declares. */
export function scopesFor({ verb, collection }: Action, declared?: Scope): readonly Scope[] {
  if (verb === "custom" || verb === "freeRead" || verb === "freeWrite") {
    return declared ? [declared] : [];
  }
  const readsTrash = collection?.role === "deleted" && (verb === "get" || verb === "list");
  return readsTrash ? ["restore"] : scopesByVerb[verb];
}
