/** Tells whether a write is to blame for a broken rule: it is not for what it leaves alone. */

import type { DescField, DescMessage, Registry } from "@bufbuild/protobuf";
import type { Path } from "@bufbuild/protobuf/reflect";
import type { Violation } from "@bufbuild/protovalidate";
import { type Field, isMessage, isPopulated, type Message, sameValue } from "../../aep/fields.js";
import { messageType } from "../../model/messages/types.js";
import { expressionsOn, optionsOf } from "./expressions.js";
import { namesIn } from "./names.js";

interface Write {
  root: DescMessage;
  before: Message | undefined;
  after: Message;
}

export function isToBlame(write: Write, violation: Violation, registry: Registry): boolean {
  const path = violation.field;
  const before = valueAt(write.before, path);
  const after = valueAt(write.after, path);
  const last = path.findLast((step) => step.kind === "field");
  // The API's own code may not have set it yet.
  if (last && isOnOutput(violation) && !isPopulated(compiled(last), after)) return false;
  const read = fieldsRead(write.root, path, violation, registry);
  if (read) {
    if (!isMessage(before) || !isMessage(after)) return true;
    return read.map(compiled).some(({ property }) => !sameValue(before[property], after[property]));
  }
  const isNew = valueAt(write.before, path.slice(0, -1)) === undefined;
  return isNew || !sameValue(before, after);
}

/** A caller cannot mend what it cannot set. */
export const isOnOutput = ({ field: path }: Violation): boolean =>
  path.some((step) => step.kind === "field" && compiled(step).outputOnly);

const compiled = (field: DescField): Field =>
  messageType(field.parent).byName.get(field.name) as Field;

/** A oneof stands for the message that has it. */
function valueAt(root: unknown, path: Path): unknown {
  return path.reduce((value, step) => {
    if (step.kind === "oneof") return value;
    if (step.kind === "list_sub") return Array.isArray(value) ? value[step.index] : undefined;
    if (step.kind === "map_sub") return value instanceof Map ? value.get(step.key) : undefined;
    return step.kind === "field" && isMessage(value) ? value[compiled(step).property] : undefined;
  }, root);
}

/** For a rule of a message or a oneof. Any other is about the one value at its path. */
function fieldsRead(
  root: DescMessage,
  path: Path,
  { rule, ruleId }: Violation,
  registry: Registry,
): DescField[] | undefined {
  const last = path.at(-1);
  if (last?.kind === "oneof") return last.fields;
  if (rule.length > 0) return undefined;
  const message = path.findLast((step) => step.kind === "field")?.message ?? root;
  const byRule = reads.get(message) ?? new Map<string, DescField[]>();
  const fields = byRule.get(ruleId) ?? readByRule(message, ruleId, registry);
  reads.set(message, byRule.set(ruleId, fields));
  return fields;
}

/** Each element of a long list may break the same rule, so its text is parsed only once. */
const reads = new WeakMap<DescMessage, Map<string, DescField[]>>();

function readByRule(message: DescMessage, ruleId: string, registry: Registry): DescField[] {
  const options = optionsOf(message);
  if (ruleId === "message.oneof" && "oneof" in options) {
    const names = options.oneof.flatMap(({ fields }) => fields);
    return message.fields.filter(({ name }) => names.includes(name));
  }
  return expressionsOn(message)
    .filter(({ id }) => id === ruleId)
    .flatMap((expression) => [...namesIn(expression, registry).reads]);
}
