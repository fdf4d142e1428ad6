/** A derived collection: its names, its routes, and the Get and List that each one has. */

import { pascalCase, snakeCase } from "../../aep/fields.js";
import type { Collection } from "../../model/resources.js";
import { type Declaration, field, message, method, option, REQUIRED } from "./parts.js";

interface Naming {
  singular: string;
  plural: string;
  /** The collection's name in a path. */
  segment: string;
  /** The resource above it. */
  owner: Collection | undefined;
  /** Such as `/v1`, or "". */
  prefix: string;
  /** What there is to say of the last ID in a path. */
  idComment: string;
}

export const inWords = (kebab: string): string => kebab.replaceAll("-", " ");

export class DerivedCollection {
  /** Of its message, such as `DeletedBook`. */
  readonly name: string;
  readonly pluralName: string;
  readonly pattern: string;
  private readonly typeName: string;

  constructor(
    live: Collection,
    private readonly naming: Naming,
  ) {
    const { singular, plural, segment, owner } = naming;
    this.name = pascalCase(singular);
    this.pluralName = pascalCase(plural);
    this.pattern = `${owner ? `${owner.pattern}/` : ""}${segment}/{${snakeCase(singular)}_id}`;
    this.typeName = live.typeName.replace(/[^/]*$/, singular);
  }

  resourceOption(): string {
    const { singular, plural, owner } = this.naming;
    const parent = owner?.resource.isOutside ? undefined : owner?.typeName;
    const { typeName: type, pattern } = this;
    return option("aep.api.resource", { type, pattern, singular, plural, parent });
  }

  memberRoute(verb = ""): string {
    return `${this.naming.prefix}/{path=${starred(this.pattern)}}${verb}`;
  }

  collectionRoute(verb = "", segment = this.naming.segment): string {
    const { prefix, owner } = this.naming;
    return `${prefix}${owner ? `/{parent=${starred(owner.pattern)}}` : ""}/${segment}${verb}`;
  }

  pathField(): string {
    const { singular, idComment } = this.naming;
    const comment = `The path of the ${inWords(singular)}: \`${this.pattern}\`. ${idComment}`;
    const reference = `(aep.api.field_info).resource_reference = "${this.typeName}"`;
    return field("path", comment, [REQUIRED, reference]);
  }

  parentField(): string | false {
    const { owner } = this.naming;
    const comment = `The parent: \`${owner?.pattern}\`. \`-\` for an ID means every live parent.`;
    return owner !== undefined && field("parent", comment, [REQUIRED]);
  }

  readMethods(otherSpelling?: string): Declaration[] {
    const { name, pluralName, naming } = this;
    const more =
      otherSpelling && `additional_bindings: {get: "${this.collectionRoute("", otherSpelling)}"}`;
    return [
      method(`Get${name}`, `Returns one ${inWords(naming.singular)}.`, name, [
        option("google.api.http", { get: this.memberRoute() }),
      ]),
      method(
        `List${pluralName}`,
        `Lists ${inWords(naming.plural)}, newest first.`,
        `List${pluralName}Response`,
        [option("google.api.http", { get: this.collectionRoute() }, more)],
      ),
    ];
  }

  readMessages(): Declaration[] {
    const { name, pluralName, naming } = this;
    const several = inWords(naming.plural);
    return [
      message(`Get${name}Request`, `Asks for one ${inWords(naming.singular)}.`, [this.pathField()]),
      message(`List${pluralName}Request`, `Asks for a page of ${several}.`, [
        this.parentField(),
        field(
          "page_token",
          "The `next_page_token` of the page before. Keep the other fields as they were.",
        ),
        field(
          "max_page_size",
          "The most results to return: 50 if unset, and never more than 1000.",
        ),
        field(
          "skip",
          "How many results to pass over, counted from the page token if there is one.",
        ),
        field("filter", "A CEL expression that results must satisfy."),
        field(
          "order_by",
          "Fields to sort by, separated by commas; `-` before one sorts it descending.",
        ),
      ]),
      message(`List${pluralName}Response`, `A page of ${several}.`, [
        field("results", `The ${several} on this page.`, [], `repeated ${name}`),
        field("next_page_token", "Gets the next page. Empty exactly on the last page."),
      ]),
    ];
  }
}

const starred = (pattern: string): string => pattern.replace(/\{[^}]*\}/g, "*");
