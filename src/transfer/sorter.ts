/** Sorts any number of lines in bounded memory, by way of temporary files. */

import { randomUUID } from "node:crypto";
import { type FileHandle, open, unlink } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { StringDecoder } from "node:string_decoder";

const RUN_LENGTH = 4 * 1024 * 1024;
const BLOCK_BYTES = 16 * 1024;

export class Sorter {
  private lines: string[] = [];
  private length = 0;
  private readonly runs: FileHandle[] = [];

  constructor(private readonly runLength = RUN_LENGTH) {}

  /** It has no line feed in it. */
  add(line: string): void {
    this.lines.push(line);
    this.length += line.length;
  }

  /** To be awaited now and then. */
  async spill(): Promise<void> {
    if (this.length < this.runLength) return;
    const path = join(tmpdir(), `import-${randomUUID()}`);
    const file = await open(path, "wx+", 0o600);
    this.runs.push(file);
    // Without a name, it is gone with this process, however that ends.
    await unlink(path);
    await file.writeFile(`${this.lines.sort().join("\n")}\n`);
    this.lines = [];
    this.length = 0;
  }

  /** In batches. It may be read more than once. */
  async *sorted(): AsyncGenerator<string[]> {
    const sources = [inBlocks(this.lines.sort()), ...this.runs.map(blocksOf)];
    let fronts = sources.map((source) => ({ source, block: [] as string[] }));
    for (;;) {
      for (const front of fronts) {
        if (front.block.length === 0) front.block = (await front.source.next()).value ?? [];
      }
      fronts = fronts.filter(({ block }) => block.length > 0);
      // No line that is still unread can come before this one.
      const [bound] = fronts.map(({ block }) => block.at(-1) ?? "").sort();
      if (bound === undefined) return;
      yield fronts
        .flatMap(({ block }) => block.splice(0, block.findLastIndex((line) => line <= bound) + 1))
        .sort();
    }
  }

  async close(): Promise<void> {
    this.lines = [];
    await Promise.all(this.runs.splice(0).map((file) => file.close()));
  }
}

async function* inBlocks(lines: string[]): AsyncGenerator<string[], undefined> {
  for (let start = 0; start < lines.length; start += 1000) yield lines.slice(start, start + 1000);
}

async function* blocksOf(file: FileHandle): AsyncGenerator<string[], undefined> {
  const buffer = Buffer.alloc(BLOCK_BYTES);
  const decoder = new StringDecoder();
  let rest = "";
  for (let position = 0; ; ) {
    const { bytesRead } = await file.read(buffer, 0, BLOCK_BYTES, position);
    if (bytesRead === 0) return;
    position += bytesRead;
    const lines = (rest + decoder.write(buffer.subarray(0, bytesRead))).split("\n");
    rest = lines.pop() ?? "";
    if (lines.length > 0) yield lines;
  }
}
