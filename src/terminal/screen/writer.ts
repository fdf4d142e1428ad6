/** All output goes through here, which is what keeps control characters from the terminal. */

import type { Output } from "../invocation.js";
import { type Column, layOutFacts, layOutTable } from "./table.js";
import { printable, shellWord, wrap } from "./text.js";

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };
type Style = keyof typeof STYLES;

const CLEAR_LINE = "\r\x1b[K";

export class Writer {
  /** Why nothing more can be written, such as EPIPE when the reader of a pipe has left. */
  error: NodeJS.ErrnoException | undefined;
  readonly canRedraw: boolean;
  private readonly hasColor: boolean;
  private hasStatus = false;

  constructor(
    private readonly stream: Output,
    env: NodeJS.ProcessEnv,
  ) {
    this.canRedraw = stream.isTTY === true && env.TERM !== "dumb";
    this.hasColor = this.canRedraw && !env.NO_COLOR;
    stream.on("error", (error) => {
      this.error ??= error;
    });
  }

  /** Infinite for a pipe or a file. */
  get width(): number {
    return this.stream.isTTY ? this.stream.columns || 80 : Number.POSITIVE_INFINITY;
  }

  say(text = "", style?: Style): void {
    this.lines(wrap(printable(text), this.width), style);
  }

  facts(facts: [label: string, value: string][]): void {
    this.lines(layOutFacts(facts, this.width));
  }

  table<Row>(columns: Column<Row>[], rows: Row[], hasHeading = true): void {
    if (rows.length === 0) return;
    const { heading, lines } = layOutTable(columns, rows, this.width);
    if (heading && hasHeading) this.lines([heading], "dim");
    this.lines(lines);
  }

  /** On one line however long, so that it can be copied. */
  command(words: string[]): void {
    this.lines([`  ${printable(words.map(shellWord).join(" "))}`], "cyan");
  }

  json(...values: object[]): void {
    this.lines(values.map((value) => printable(JSON.stringify(value))));
  }

  /** Leaves the cursor after the question. */
  ask(question: string): void {
    this.write(`${this.styled(wrap(printable(question), this.width - 1).join("\n"), "bold")} `);
  }

  /** A line that the next output replaces. Only a terminal gets it. */
  status(text: string): void {
    if (!this.canRedraw) return;
    this.write(wrap(printable(text), this.width - 1)[0] ?? "");
    this.hasStatus = true;
  }

  clearStatus(): void {
    this.write("");
  }

  /** Resolves when the reader has taken everything so far, or has left. */
  flushed(): Promise<void> {
    return new Promise((resolve) => {
      this.stream.write("", (error) => {
        this.error ??= error ?? undefined;
        resolve();
      });
    });
  }

  private lines(lines: string[], style?: Style): void {
    this.write(lines.map((line) => `${this.styled(line, style)}\n`).join(""));
  }

  private styled(text: string, style: Style | undefined): string {
    return style && this.hasColor ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
  }

  private write(text: string): void {
    if (!this.error) this.stream.write((this.hasStatus ? CLEAR_LINE : "") + text);
    this.hasStatus = false;
  }
}
