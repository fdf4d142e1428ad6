/** Gathers what the start has to say about an API, so that it can say it all at once. */

import type { Field, MessageType } from "../../aep/fields.js";
import { type Element, positionOf } from "../descriptors/source-info.js";
import { descriptorOf } from "../messages/types.js";

/** Stops the start. Its message has a line for each reason. */
export class Unservable extends Error {
  override readonly name = "Unservable";

  constructor(readonly reasons: readonly string[]) {
    super(reasons.join("\n"));
  }
}

/** A string names what is in no proto, such as an entry of `customMethods`. */
export type Subject = Element | Field | MessageType | string;

export class Review {
  /** What is declared, and not served in full. */
  readonly notices = new Set<string>();
  private readonly refusals = new Set<string>();

  /** `why` includes the remedy. */
  refuse(subject: Subject, why: string): undefined {
    this.refusals.add(`Cannot serve ${label(subject)}: ${why}.`);
  }

  notice(text: string): void {
    this.notices.add(text);
  }

  finish(): void {
    if (this.refusals.size > 0) throw new Unservable([...this.refusals]);
  }
}

/** Such as `Shelf.theme (library.proto:12)`. */
export function label(subject: Subject): string {
  if (typeof subject === "string") return subject;
  const element = "kind" in subject ? subject : descriptorOf(subject);
  const owner = element.kind === "field" ? `${element.parent.name}.` : "";
  return `${owner}${element.name} (${positionOf(element)})`;
}
