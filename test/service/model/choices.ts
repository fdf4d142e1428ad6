/** Random choices, and the commands that they stand for once the state is known. */

import fc from "fast-check";
import { kindAt } from "../../support/driver/kinds.js";
import { COMMANDS, perform } from "./commands.js";
import { IDS, slotAt } from "./model.js";

const oneIn = (n) => fc.nat(n - 1).map((value) => value === n - 1);

export const lineageOf = (kind) => (kind ? [kind, ...lineageOf(kind.child)] : []);

const pathsBelow = (kind, prefix = "") =>
  IDS.flatMap((id) => {
    const path = `${prefix}${kind.collection}/${id}`;
    return [path, ...(kind.child ? pathsBelow(kind.child, `${path}/`) : [])];
  });

const applies = (verb, kind) => COMMANDS[verb].kinds?.includes(kind) ?? true;

export function choices(top, { without = [] } = {}) {
  const verbs = Object.keys(COMMANDS)
    .filter((verb) => !without.includes(verb) && lineageOf(top).some((kind) => applies(verb, kind)))
    .flatMap((verb) => Array(COMMANDS[verb].weight ?? 1).fill(verb));
  return fc.record({
    verb: fc.constantFrom(...verbs),
    pick: fc.nat(1000),
    blind: oneIn(5),
    force: fc.boolean(),
    id: fc.constantFrom(undefined, undefined, ...IDS),
    nthDeletion: fc.constantFrom(-1, -1, 0, 1),
    preview: oneIn(10),
    transport: fc.constantFrom("gRPC", "REST"),
  });
}

/** Unless it is `blind`, a choice prefers a path where it would succeed, so that trees grow. */
export function commandFor(model, top, choice, text) {
  const all = pathsBelow(top)
    .filter((path) => applies(choice.verb, kindAt(path)))
    .map((path) => {
      const deletionId = slotAt(model, path).deletions?.[choice.nthDeletion]?.id;
      return { ...choice, top, path, text, deletionId };
    });
  const promising = all.filter((one) => perform(model, { ...one, preview: true }) === "OK");
  const pool = choice.blind || promising.length === 0 ? all : promising;
  return pool[choice.pick % pool.length];
}
