/** Checks a filter (AEP-160) against a message type, and narrows CEL to the supported subset. */

import { quote } from "../api-error.js";
import type { MessageType, ValueType } from "../fields.js";
import { MAX_NESTING } from "../limits.js";
import { nestedTooDeeply } from "../request-errors.js";
import { coerce, isJson, readJson } from "./json.js";
import { compare, constantValue, durationValue, timestampValue } from "./literals.js";
import { type ParsedFilter, parseSyntax, type Syntax } from "./syntax.js";
import {
  type Comparison,
  type Condition,
  type FieldValue,
  isSameField,
  originOf,
  storedType,
  type TextTest,
  typeName,
  type Value,
} from "./tree.js";

type Node<Case> = Extract<Syntax["exprKind"], { case: Case }>["value"];

const SUPPORTED =
  "comparisons, &&, ||, !, in, startsWith, endsWith, contains, " +
  "lowerAscii, size, has, timestamp, duration and exists";

/** Undefined for an empty filter, which keeps every row. */
export function parseFilter(type: MessageType, text: string): Condition | undefined {
  if (text.trim() === "") return undefined;
  const parsed = parseSyntax(text);
  return new Checker(type, parsed).condition(parsed.root);
}

class Checker {
  private readonly loops: { variable: string; element: Value; range: FieldValue }[] = [];
  private nesting = 0;

  constructor(
    private readonly resource: MessageType,
    private readonly parsed: ParsedFilter,
  ) {}

  condition(node: Syntax): Condition {
    const value = this.typed(node, "bool");
    if (value.kind === "condition") return value.condition;
    if (value.kind === "literal") return { kind: "constant", holds: value.value === true };
    return isTrue(value);
  }

  private refuser(node: Syntax): (why: string) => Error {
    return (why) => this.parsed.refuse(node, why);
  }

  private typed(node: Syntax, ...expected: string[]): Value {
    const value = coerce(this.value(node), ...expected);
    if (expected.includes(typeName(value))) return value;
    throw this.parsed.refuse(node, `expected ${expected.join(" or ")}, found ${typeName(value)}`);
  }

  private value(node: Syntax): Value {
    this.nesting++;
    // The comparison and the operand at the bottom of a filter are not nesting.
    if (this.nesting > MAX_NESTING + 2) throw nestedTooDeeply("The filter");
    const value = this.read(node);
    this.nesting--;
    return value;
  }

  private read(node: Syntax): Value {
    const { case: kind, value } = node.exprKind;
    if (kind === "constExpr") return constantValue(value, this.refuser(node));
    if (kind === "callExpr") return this.call(node, value);
    if (kind === "comprehensionExpr") return holds(this.exists(node, value));
    if (kind === "identExpr") {
      const loop = this.loops.findLast(({ variable }) => variable === value.name);
      return loop?.element ?? this.field(node, undefined, value.name);
    }
    if (kind !== "selectExpr" || !value.operand) throw this.unsupported(node);
    const owner = this.typed(value.operand, "message", "map", "json");
    if (isJson(owner)) {
      const as = value.testOnly ? "present" : "json";
      return readJson(this.searchable(node, owner), as, value.field);
    }
    if (owner.kind === "field" && owner.field.shape === "map") {
      const key: Value = { kind: "literal", value: value.field };
      return value.testOnly ? holds(this.contains(node, owner, key)) : this.entry(node, owner, key);
    }
    const field = this.field(node, owner, value.field);
    return value.testOnly ? holds({ kind: "has", field }) : field;
  }

  private field(node: Syntax, of: Value | undefined, name: string): FieldValue {
    const owner = of && storedType(of);
    const type = owner?.kind === "message" ? owner.message : this.resource;
    const field = type.byName.get(name);
    if (field?.inputOnly) throw this.parsed.refuse(node, `${field.name} is input only`);
    if (field) return { kind: "field", of, field, refuse: this.refuser(node) };
    // Single ones, since a Windows shell takes double ones away.
    const hint = of ? "" : "; text and enum names go in quotes, such as 'single quotes'";
    throw this.parsed.refuse(node, `${type.fullName} has no field ${quote(name)}${hint}`);
  }

  private index(node: Syntax, owner: Value, key: Value): Value {
    if (owner.kind === "field" && !isJson(owner)) return this.entry(node, owner, key);
    if (key.kind !== "literal" || typeof key.value !== "string") {
      throw this.parsed.refuse(node, "the key of a JSON member must be text in quotes");
    }
    return readJson(this.searchable(node, owner), "json", key.value);
  }

  private entry(node: Syntax, map: FieldValue, key: Value): Value {
    compare("==", this.elementOf(map), key, this.refuser(node));
    const depth = this.loops.findIndex(
      (loop) => loop.element === key && isSameField(loop.range, map),
    );
    if (depth >= 0) return { kind: "element", depth, type: map.field.type, part: "value" };
    return { kind: "entry", map: this.searchable(node, map), key };
  }

  private call(node: Syntax, call: Node<"callExpr">): Value {
    const name = call.function;
    const [first, second, ...extra] = call.target ? [call.target, ...call.args] : call.args;
    if (!first || extra.length > 0) throw this.unsupported(node);
    if (!second) return this.unary(node, name, first);
    if (name === "_&&_" || name === "_||_") {
      const terms = chainOf(name, node).map((term) => this.condition(term));
      return holds({ kind: name === "_&&_" ? "and" : "or", terms });
    }
    if (name === "@in") return holds(this.isIn(node, this.value(first), second));
    if (name === "_[_]") {
      return this.index(node, this.typed(first, "map", "json"), this.value(second));
    }
    if (isTextTest(name)) {
      const subject = this.typed(first, "string");
      const argument = this.typed(second, "string");
      return holds({ kind: "text", test: name, subject, argument });
    }
    const operator = name.slice(1, -1);
    if (!isComparison(operator)) throw this.unsupported(node);
    return holds(compare(operator, this.value(first), this.value(second), this.refuser(node)));
  }

  private unary(node: Syntax, name: string, argument: Syntax): Value {
    if (name === "!_") return holds({ kind: "not", term: this.condition(argument) });
    if (name === "size") {
      const of = this.typed(argument, "string", "bytes", "list", "map", "json");
      return isJson(of) ? readJson(this.searchable(node, of), "size") : { kind: "size", of };
    }
    if (name === "lowerAscii") return { kind: "lowerAscii", of: this.typed(argument, "string") };
    if (!["has", "timestamp", "duration"].includes(name)) throw this.unsupported(node);
    const value = this.value(argument);
    if (name === "has" && value.kind === "field") return holds({ kind: "has", field: value });
    if (typeName(value) === name) return value;
    if (name !== "has" && value.kind === "literal" && typeof value.value === "string") {
      const parse = name === "timestamp" ? timestampValue : durationValue;
      return parse(value.value, this.refuser(argument));
    }
    throw this.parsed.refuse(node, `${name}() takes ${name === "has" ? "a field" : "a string"}`);
  }

  private isIn(node: Syntax, item: Value, collection: Syntax): Condition {
    if (collection.exprKind.case !== "listExpr") {
      const range = this.typed(collection, "list", "map", "json");
      if (range.kind === "field" && !isJson(range)) return this.contains(node, range, item);
      // Refuses an item that JSON cannot hold.
      compare("==", range, item, this.refuser(node));
      return isTrue({ ...readJson(this.searchable(node, range), "holding"), item });
    }
    const terms = collection.exprKind.value.elements.map((element) =>
      compare("==", item, this.value(element), this.refuser(element)),
    );
    return { kind: "or", terms };
  }

  private contains(node: Syntax, range: FieldValue, item: Value): Condition {
    const test = compare("==", this.elementOf(range), item, this.refuser(node));
    return { kind: "exists", range: this.searchable(node, range), depth: this.loops.length, test };
  }

  /** The parser has expanded `r.exists(x, test)` to a loop whose step is `result || test`. */
  private exists(node: Syntax, loop: Node<"comprehensionExpr">): Condition {
    const step = loop.loopStep?.exprKind;
    const isExists = step?.case === "callExpr" && step.value.function === "_||_";
    const body = isExists ? step.value.args[1] : undefined;
    if (!body || !loop.iterRange || loop.iterVar2) throw this.unsupported(node);
    const depth = this.loops.length;
    const range = this.searchable(node, this.range(loop.iterRange, "list", "map"));
    this.loops.push({ variable: loop.iterVar, element: this.elementOf(range), range });
    const test = this.condition(body);
    this.loops.pop();
    return { kind: "exists", range, depth, test };
  }

  private range(node: Syntax, ...shapes: string[]): FieldValue {
    const value = this.typed(node, ...shapes);
    if (value.kind !== "field") throw this.unsupported(node);
    return value;
  }

  /** MongoDB cannot be interrupted within a row, so two lists' lengths must never multiply. */
  private searchable<Range extends Value>(node: Syntax, range: Range): Range {
    const origin = originOf(range);
    if ((origin?.kind === "element" ? origin.depth : -1) === this.loops.length - 1) return range;
    throw this.parsed.refuse(
      node,
      "inside exists, only the element's own lists and maps can be searched",
    );
  }

  private elementOf({ field }: FieldValue): Value {
    const type: ValueType = field.keyType ?? field.type;
    return { kind: "element", depth: this.loops.length, type, part: field.keyType && "key" };
  }

  private unsupported(node: Syntax): Error {
    return this.parsed.refuse(node, `this is not supported; a filter may use ${SUPPORTED}`);
  }
}

const isTrue = (left: Value): Condition => ({
  kind: "compare",
  operator: "==",
  left,
  right: { kind: "literal", value: true },
});

const holds = (condition: Condition): Value => ({ kind: "condition", condition });

/** The terms of `a && b && c`, which the parser gives as a balanced tree. */
function chainOf(operator: string, node: Syntax): Syntax[] {
  const { case: kind, value } = node.exprKind;
  if (kind !== "callExpr" || value.function !== operator) return [node];
  return value.args.flatMap((argument) => chainOf(operator, argument));
}

const isTextTest = (name: string): name is TextTest =>
  ["startsWith", "endsWith", "contains"].includes(name);

const isComparison = (name: string): name is Comparison =>
  ["==", "!=", "<", "<=", ">", ">="].includes(name);
