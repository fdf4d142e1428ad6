/** Cuts a file's text into records: its lines, or the objects of an array or of indented JSON. */

import { quote } from "../aep/api-error.js";
import { Unreadable } from "./decode.js";

/** A resource of 1 MiB may take several times that as JSON. */
const LONGEST_RECORD = 16 * 1024 * 1024;

export interface TextRecord {
  line: number;
  text: string;
}

const isBlank = (text: string): boolean => text.trim() === "";

export class Splitter {
  /** Of the start of the text that is not yet part of a record. */
  private line = 1;
  private rest = "";
  private layout: "lines" | "objects" | "array" | "closed" | undefined;

  /** Where the text so far ends. */
  get lastLine(): number {
    return this.line + newlinesIn(this.rest);
  }

  take(text: string, isLast = false): TextRecord[] {
    this.rest += text;
    this.layout ??= this.layoutOf(isLast);
    if (!this.layout) return [];
    const records = this.layout === "lines" ? this.lines(isLast) : this.objects();
    if (this.rest.length > LONGEST_RECORD) throw new Unreadable("A record is longer than 16 MiB.");
    return records;
  }

  /** After the last text. */
  requireEnd(): void {
    if (this.layout === "array" || !isBlank(this.rest)) {
      throw new Unreadable("The file ends in the middle of its JSON; it may have been cut short.");
    }
  }

  private layoutOf(isLast: boolean): Splitter["layout"] {
    const start = this.rest.trimStart();
    if (start.startsWith("[")) {
      this.skip(this.rest.indexOf("[") + 1);
      return "array";
    }
    if (/^\{[ \t\r]*\n/.test(start)) return "objects";
    return isLast || /^(\{\s*\S|[^{])/.test(start) ? "lines" : undefined;
  }

  private lines(isLast: boolean): TextRecord[] {
    const texts = this.rest.split("\n");
    this.rest = isLast ? "" : (texts.pop() ?? "");
    // Files that were joined have a byte-order mark in the middle, which `trim` takes too.
    const records = texts.map((text, index) => ({ line: this.line + index, text: text.trim() }));
    this.line += texts.length - Number(isLast);
    return records.filter(({ text }) => text !== "");
  }

  private objects(): TextRecord[] {
    const records: TextRecord[] = [];
    for (;;) {
      this.skip(/^[\s,]*/.exec(this.rest)?.[0].length ?? 0);
      if (this.layout === "array" && this.rest.startsWith("]")) {
        this.layout = "closed";
        this.skip(1);
        continue;
      }
      const isObject = this.rest.startsWith("{") && this.layout !== "closed";
      if (!isObject && this.rest !== "") {
        const found = quote(this.rest.split("\n", 1)[0] ?? "");
        this.rest = "";
        throw new Unreadable(`${found} is not an object of the list.`);
      }
      const end = endOfObject(this.rest);
      if (end === undefined) return records;
      records.push({ line: this.line, text: this.rest.slice(0, end) });
      this.skip(end);
    }
  }

  private skip(length: number): void {
    this.line += newlinesIn(this.rest.slice(0, length));
    this.rest = this.rest.slice(length);
  }
}

const newlinesIn = (text: string): number => text.split("\n").length - 1;

/** Undefined if the object that the text starts with is not complete. */
function endOfObject(text: string): number | undefined {
  let depth = 0;
  let isInString = false;
  for (const { 0: sign, index } of text.matchAll(/\\.|["{}]/gs)) {
    if (sign === '"') isInString = !isInString;
    else if (!isInString && sign === "{") depth++;
    else if (!isInString && sign === "}" && --depth === 0) return index + 1;
  }
  return undefined;
}
