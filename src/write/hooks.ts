/** Runs `beforeChange` and `beforeWrite`. */

import { ApiError } from "../aep/api-error.js";
import { withDefaults } from "../aep/field-defaults.js";
import type { Message } from "../aep/fields.js";
import type { Change, Write } from "../call/definition.js";
import { SYSTEM_FIELDS } from "../model/checks/resource-shape.js";
import type { Address, Resource } from "../model/resources.js";
import type { Changes } from "./changes.js";
import { CodeFailure, codeFailed, OwnRun } from "./own-run.js";
import { callerFor, differences, fitted, lend, withValues } from "./own-values.js";
import { openTx } from "./tx.js";

const MAX_DEPTH = 16;

const nameOf = ({ singular }: Resource): string => `rules.${singular}.beforeWrite`;

export class Hooks {
  private depth = 0;

  constructor(private readonly changes: Changes) {}

  has({ singular }: Resource): boolean {
    return this.changes.service.definition.rules?.[singular]?.beforeWrite !== undefined;
  }

  /**
   * Asks `beforeChange`. An undo gives the state that it goes back to, since it may take back the
   * very change that locked the resource.
   */
  requireChangeable({ singular, live }: Resource, now: Message, earlier?: Message): void {
    const rules = this.changes.service.definition.rules?.[singular];
    function refusalOf(state: Message): ApiError | undefined {
      try {
        rules?.beforeChange?.(withDefaults(live.type, state));
        return undefined;
      } catch (error) {
        if (error instanceof ApiError) return error;
        throw codeFailed(`rules.${singular}.beforeChange`, error);
      }
    }
    const refusal = refusalOf(now);
    if (refusal && (!earlier || refusalOf(earlier))) throw refusal;
  }

  /** Gives `after` as the hook left it. */
  async run(subject: Address, change: Change): Promise<Message | undefined> {
    const { changes } = this;
    const { resource } = subject;
    const { type } = resource.live;
    const rules = changes.service.definition.rules?.[resource.singular];
    if (this.depth >= MAX_DEPTH) throw endless(resource);
    const run = new OwnRun(nameOf(resource), changes);
    const after = change.after && lend(type, change.after);
    const write = {
      kind: change.kind,
      before: change.before && lend(type, change.before),
      after,
      caller: callerFor(changes.lookup.caller),
      tx: openTx(changes, run, subject),
    } as Write;
    this.depth++;
    try {
      await run.run(() => rules?.beforeWrite?.(write));
    } finally {
      this.depth--;
    }
    const maySet = change.kind === "CREATE" || change.kind === "UPDATE";
    return maySet && after ? adopt(resource, change.after, after) : change.after;
  }
}

function adopt(resource: Resource, proposed: Message, edited: Message): Message {
  const { type } = resource.live;
  try {
    const changed = differences(withDefaults(type, proposed), edited);
    if (Object.keys(changed).length === 0) return proposed;
    const values = fitted(type, changed);
    const isSet = (name: string) => Object.hasOwn(values, type.byName.get(name)?.property ?? "");
    const fixed = [...SYSTEM_FIELDS.keys()].find(isSet);
    if (fixed) throw new TypeError(`${fixed} is the engine's to set.`);
    return withValues(resource, proposed, values);
  } catch (error) {
    throw codeFailed(nameOf(resource), error);
  }
}

function endless(resource: Resource): CodeFailure {
  const detail =
    `${nameOf(resource)} was reached through ${MAX_DEPTH} hooks, each for a write of the one ` +
    "before; nothing was changed.";
  return new CodeFailure("INTERNAL", detail, new RangeError(detail));
}

export const movedUnderfoot = (resource: Resource): CodeFailure =>
  codeFailed(
    nameOf(resource),
    new Error(
      "It used tx to change the resource that it was called for, or to move or delete an " +
        "ancestor of it. To change that resource, set the fields of `after`.",
    ),
  );
