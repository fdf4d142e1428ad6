/** What a filter should select, by CEL's own evaluator over the JSON that a client is shown. */

import { celEnv, parse, plan } from "@bufbuild/cel";
import { strings } from "@bufbuild/cel/ext";
import { type DescField, type DescMessage, fromJson, ScalarType } from "@bufbuild/protobuf";
import { type ReflectMessage, reflect } from "@bufbuild/protobuf/reflect";
import { DurationSchema, TimestampSchema } from "@bufbuild/protobuf/wkt";

const TIME_TYPES = new Map([TimestampSchema, DurationSchema].map((one) => [one.typeName, one]));

/** Enums become their names, which is how this API's filters spell them. */
function celValue(field: DescField, value) {
  if (field.enum) return field.enum.value[value].name;
  if (!field.message) return isInteger(field) ? BigInt(value) : widened(field, value);
  const time = TIME_TYPES.get(field.message.typeName);
  return time ? reflect(time, { ...value.message }) : new Map(Object.entries(variablesOf(value)));
}

const isInteger = ({ scalar }: DescField) => scalar === ScalarType.INT32;
const widened = ({ scalar }: DescField, value) =>
  scalar === ScalarType.FLOAT ? Math.fround(value) : value;

function variablesOf(message: ReflectMessage) {
  const variables = { set: message.fields.filter((f) => message.isSet(f)).map(({ name }) => name) };
  for (const field of message.fields) {
    const value = message.get(field);
    if (field.fieldKind === "map") variables[field.name] = new Map(value);
    else if (field.fieldKind !== "list") variables[field.name] = celValue(field, value);
    else variables[field.name] = [...value].map((item) => celValue(field, item));
  }
  return variables;
}

/** Spells in plain CEL what this API adds: `has` of any field, and "" for a missing key. */
const toPlainCel = (filter: string) =>
  filter
    .replace(/has\(labels\.(\w+)\)/g, '("$1" in labels)')
    .replace(/has\((\w+\.)?(\w+)\)/g, '("$2" in $1set)')
    .replace(/labels\.(a|b)\b/g, 'labels["$1"]')
    .replace(/labels\[(.*?)\]/g, '($1 in labels ? labels[$1] : "")');

export function celOracle(type: DescMessage, rows: { path: string }[]) {
  const bound = rows.map((row) => variablesOf(reflect(type, fromJson(type, row))));
  const environment = celEnv({ funcs: strings });
  return (filter: string): string[] => {
    const evaluate = plan(environment, parse(toPlainCel(filter)));
    const selected = bound.filter((variables) => {
      const result = evaluate(variables);
      if (typeof result !== "boolean") throw new Error(`CEL cannot evaluate ${filter}: ${result}`);
      return result;
    });
    return selected.map(({ path }) => path);
  };
}
