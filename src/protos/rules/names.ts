/**
 * Follows the names in a rule's expression through the descriptors. The CEL library has no type
 * checker, and would meet a misspelt name only when some call first reached it.
 */

import { celEnv, isCelError, parse, run } from "@bufbuild/cel";
import { strings } from "@bufbuild/cel/ext";
import type { DescField, DescMessage, Registry } from "@bufbuild/protobuf";
import { isWrapperDesc } from "@bufbuild/protobuf/wkt";
import type { Expression } from "./expressions.js";

type Expr = ReturnType<typeof parse>["expr"];
type Part<Case> = Extract<Expr["exprKind"], { case: Case }>["value"];

/** As much of a value's type as selecting from it needs. Undefined where it is not known. */
type Shape = DescMessage | { kind: "scalar" } | { kind: "list" | "map"; of: Shape } | undefined;
type Scope = ReadonlyMap<string, Shape>;

const SCALAR = { kind: "scalar" } as const;
const STANDARD = celEnv({ funcs: strings }).funcs;
/** Protovalidate adds these, and does not export them. */
const ADDED = /^(is(Nan|Inf|Hostname|HostAndPort|Email|Ip|IpPrefix|Uri|UriRef)|unique|getField)$/;
const TYPE_NAMES = /^(bool|bytes|double|int|uint|string|list|map|null_type|type)$/;
const DYNAMIC = /^google\.protobuf\.(Any|Struct|ListValue|Value)$/;
const TIMES = /^google\.protobuf\.(Timestamp|Duration)$/;

interface Names {
  /** In words, each name or pattern that means nothing. */
  unknown: string[];
  /** For a message's rule, those of its fields on which the outcome can depend. */
  reads: ReadonlySet<DescField>;
}

/** Throws if the text is not CEL. */
export function namesIn({ element, subject, text }: Expression, registry: Registry): Names {
  const walk = new Walk(registry);
  const whole = element.kind === "field" ? shapeOf(element) : element;
  const part = subject === "keys" ? SCALAR : elementOf(whole);
  const scope = new Map([["this", subject === "whole" ? whole : part]]).set("now", SCALAR);
  walk.visit(parse(text).expr, scope);
  const fields = element.kind === "field" ? [] : element.fields;
  const reads = fields.filter(({ name }) => walk.usesWhole || walk.selected.has(name));
  return { unknown: walk.unknown, reads: new Set(reads) };
}

/** Why a text is no regular expression, if it is none. */
export function patternFaults(pattern: string): string[] {
  const result = run("''.matches(pattern)", { pattern });
  return isCelError(result) ? [result.message] : [];
}

function shapeOf({ fieldKind, message }: DescField): Shape {
  const isScalar = !message || isWrapperDesc(message) || TIMES.test(message.typeName);
  const known = message && !DYNAMIC.test(message.typeName) ? message : undefined;
  const one = isScalar ? SCALAR : known;
  return fieldKind === "list" || fieldKind === "map" ? { kind: fieldKind, of: one } : one;
}

const elementOf = (shape: Shape): Shape => (shape && "of" in shape ? shape.of : undefined);

/** Such as `library.v1.Shelf.Kind`, if the expression is nothing but names. */
function dotted(expr: Expr | undefined): string[] | undefined {
  const kind = expr?.exprKind;
  if (kind?.case === "identExpr") return [kind.value.name.replace(/^\./, "")];
  const outer = kind?.case === "selectExpr" && dotted(kind.value.operand);
  return outer ? [...outer, kind.value.field] : undefined;
}

class Walk {
  readonly unknown: string[] = [];
  /** The fields that are selected from `this`, and whether it is also used in another way. */
  readonly selected = new Set<string>();
  usesWhole = false;

  constructor(private readonly registry: Registry) {}

  visit(expr: Expr | undefined, scope: Scope): Shape {
    const names = dotted(expr);
    if (names && !scope.has(names[0] ?? "")) return this.constant(names);
    const kind = expr?.exprKind;
    switch (kind?.case) {
      case "identExpr":
        this.usesWhole ||= kind.value.name === "this";
        return scope.get(kind.value.name);
      case "selectExpr":
        return this.select(kind.value, scope);
      case "callExpr":
        return this.call(kind.value, scope);
      case "comprehensionExpr":
        return this.loop(kind.value, scope);
      case "listExpr":
        for (const item of kind.value.elements) this.visit(item, scope);
        return undefined;
      case "structExpr":
        for (const { keyKind, value } of kind.value.entries) {
          if (keyKind.case === "mapKey") this.visit(keyKind.value, scope);
          this.visit(value, scope);
        }
        return undefined;
      default:
        return undefined;
    }
  }

  /** A type, or a value of an enum. */
  private constant(names: string[]): undefined {
    const name = names.join(".");
    const values = this.registry.getEnum(names.slice(0, -1).join("."))?.values;
    const isKnown =
      TYPE_NAMES.test(name) ||
      name.startsWith("google.protobuf.") ||
      this.registry.get(name) ||
      values?.some((value) => value.name === names.at(-1));
    if (!isKnown) this.unknown.push(`nothing is named ${name}`);
  }

  private select({ operand, field: name }: Part<"selectExpr">, scope: Scope): Shape {
    const isOfThis = dotted(operand)?.join() === "this";
    if (isOfThis) this.selected.add(name);
    const owner = isOfThis ? scope.get("this") : this.visit(operand, scope);
    if (!owner || owner.kind === "map") return elementOf(owner);
    const isMessage = owner.kind === "message";
    const field = isMessage && owner.fields.find((one) => one.name === name);
    if (field) return shapeOf(field);
    this.unknown.push(`${isMessage ? owner.name : `a ${owner.kind}`} has no field ${name}`);
    return undefined;
  }

  private call({ function: name, target, args }: Part<"callExpr">, scope: Scope): Shape {
    const [first] = args.map((arg) => this.visit(arg, scope));
    // Such as `strings.quote`.
    if (target && STANDARD.find(`${dotted(target)?.join(".")}.${name}`)) return undefined;
    this.visit(target, scope);
    const isOperator = !/^[a-z]/i.test(name);
    if (!isOperator && !STANDARD.find(name) && !ADDED.test(name)) {
      this.unknown.push(`there is no function ${name}`);
    }
    const last = args.at(-1)?.exprKind;
    const literal = last?.case === "constExpr" ? last.value.constantKind.value : undefined;
    if (name === "matches" && typeof literal === "string") {
      this.unknown.push(...patternFaults(literal));
    }
    return name === "_[_]" ? elementOf(first) : undefined;
  }

  /** What a macro such as `all` or `exists` stands for. Over a map it takes the keys. */
  private loop(loop: Part<"comprehensionExpr">, scope: Scope): undefined {
    const range = this.visit(loop.iterRange, scope);
    const item = range?.kind === "map" ? SCALAR : elementOf(range);
    const inner = new Map(scope).set(loop.iterVar, item).set(loop.accuVar, undefined);
    for (const part of [loop.accuInit, loop.loopCondition, loop.loopStep, loop.result]) {
      this.visit(part, inner);
    }
  }
}
