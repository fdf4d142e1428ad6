/** The expressions that a proto's `buf.validate` options hold, wherever they stand. */

import { create, type DescField, type DescMessage, getOption } from "@bufbuild/protobuf";
import * as validate from "@bufbuild/protovalidate/gen/buf/validate/validate_pb.js";

type Options = validate.FieldRules | validate.MessageRules;

/** What `this` is: the message or the field, or else each item, key or value of the field. */
type Subject = "whole" | "items" | "keys" | "values";

export interface Expression {
  element: DescMessage | DescField;
  subject: Subject;
  id: string;
  text: string;
}

export const optionsOf = (element: DescMessage | DescField): Options =>
  element.kind === "field"
    ? getOption(element, validate.field)
    : getOption(element, validate.message);

function optionsWithin(options: Options): [Options, Subject][] {
  const inner = "type" in options ? options.type : undefined;
  const list = inner?.case === "repeated" ? inner.value : undefined;
  const map = inner?.case === "map" ? inner.value : undefined;
  const all: [Options | undefined, Subject][] = [
    [options, "whole"],
    [list?.items, "items"],
    [map?.keys, "keys"],
    [map?.values, "values"],
  ];
  return all.filter((pair): pair is [Options, Subject] => pair[0] !== undefined);
}

/** Respells the short form as the long one, so that to change a result changes `options`. */
export function rulesIn(options: Options): [validate.Rule, Subject][] {
  return optionsWithin(options).flatMap(([{ cel, celExpression }, subject]) => {
    for (const text of celExpression.splice(0)) {
      cel.push(create(validate.RuleSchema, { id: text, expression: text }));
    }
    return cel.map((rule): [validate.Rule, Subject] => [rule, subject]);
  });
}

/** The regular expressions of a field's standard rules. */
export const patternsOn = (field: DescField): string[] =>
  optionsWithin(optionsOf(field)).flatMap(([options]) => {
    const rules = "type" in options ? options.type.value : undefined;
    return rules && "pattern" in rules && rules.pattern !== "" ? [rules.pattern] : [];
  });

export const expressionsOn = (element: DescMessage | DescField): Expression[] =>
  rulesIn(optionsOf(element)).map(([{ id, expression: text }, subject]) => ({
    element,
    subject,
    id,
    text,
  }));

export const expressionsIn = (message: DescMessage): Expression[] =>
  [message, ...message.fields].flatMap(expressionsOn);
