/** The keys of a definition, at each level. One that is ignored may be a guard that never runs. */

import type { Review } from "./review.js";

type Kind = "a function" | "an object" | "a string" | "anything";

interface Level {
  /** What its keys are, in the plural. */
  noun: string;
  keys: Record<string, Kind>;
  needs?: readonly string[];
}

const DEFINITION: Level = {
  noun: "keys of a definition",
  keys: {
    proto: "anything",
    service: "an object",
    descriptors: "anything",
    rules: "an object",
    customMethods: "an object",
    tenant: "a function",
    listeners: "an object",
  },
};

const RULES: Level = {
  noun: "rules",
  keys: { initial: "an object", beforeChange: "a function", beforeWrite: "a function" },
};

const CUSTOM_METHOD: Level = {
  noun: "keys of a method",
  keys: { resource: "a string", scope: "a string", run: "a function" },
  needs: ["run"],
};

/** The name of the listener that `--webhook` adds. */
export const WEBHOOK = "webhook";

function isOfKind(value: unknown, kind: Kind): boolean {
  if (kind === "an object") return Object.prototype.toString.call(value) === "[object Object]";
  return kind === "anything" || `a ${typeof value}` === kind;
}

export function checkDefinitionKeys(definition: object, review: Review): void {
  function check(given: unknown, { noun, keys, needs = [] }: Level, trail: string[]): void {
    if (!isOfKind(given, "an object")) {
      review.refuse(trail.join("."), "it must be an object");
      return;
    }
    const values = given as Record<string, unknown>;
    const known = new Intl.ListFormat("en-GB").format(Object.keys(keys));
    for (const key of new Set([...Object.keys(values), ...needs])) {
      const kind = Object.hasOwn(keys, key) ? keys[key] : undefined;
      const name = [...trail, key].join(".");
      const isLeftOut = values[key] === undefined && !needs.includes(key);
      if (!kind) review.refuse(name, `the only ${noun} are ${known}`);
      else if (!isLeftOut && !isOfKind(values[key], kind))
        review.refuse(name, `it must be ${kind}`);
    }
  }
  // The engine adds `texts` itself, when it compiles a proto.
  const { texts, ...given }: Record<string, unknown> = { ...definition };
  check(given, DEFINITION, []);
  const entriesOf = (name: string) =>
    isOfKind(given[name], "an object") ? Object.entries(given[name] as object) : [];
  for (const [name, listener] of entriesOf("listeners")) {
    const refuse = (why: string) => review.refuse(`listeners.${name}`, why);
    if (typeof listener !== "function") refuse("it must be a function");
    if (!/^[\w-]{1,63}$/.test(name)) refuse("its name may have letters, digits, _ and -");
    if (name === WEBHOOK) refuse("that name is taken by --webhook");
  }
  for (const [name, level] of Object.entries({ rules: RULES, customMethods: CUSTOM_METHOD })) {
    for (const [key, entry] of entriesOf(name)) check(entry, level, [name, key]);
  }
}
