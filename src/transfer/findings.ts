/** What is wrong with the lines of a file, or in their way. */

const MOST_KEPT = 1000;

export class Findings {
  count = 0;
  private readonly first: { line: number; text: string }[] = [];

  add(line: number, text: string): void {
    if (this.count++ < MOST_KEPT) this.first.push({ line, text });
  }

  /** A sentence for each of the first thousand. */
  get sentences(): string[] {
    const sorted = this.first.toSorted((a, b) => a.line - b.line);
    const more = this.count > MOST_KEPT ? [`… and ${this.count - MOST_KEPT} more`] : [];
    return [...sorted.map(({ line, text }) => `line ${line}: ${text}`), ...more];
  }
}

/** `total` is absent while it is not known. */
export type OnProgress = (stage: string, done: number, total?: number) => void;
