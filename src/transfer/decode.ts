/** The bytes of a file as text, however it was saved. */

import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { messageOf } from "../aep/api-error.js";

type Chunks = AsyncIterable<Uint8Array>;

/** What keeps the rest of a file from being read. `text` is what could be, before it. */
export class Unreadable extends Error {
  constructor(
    message: string,
    readonly text = "",
  ) {
    super(message);
  }
}

/** The first bytes, and the whole stream again. */
async function peek(chunks: Chunks): Promise<[head: Buffer, all: Chunks]> {
  const iterator = chunks[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  while (head.length < 4) {
    const { done, value } = await iterator.next();
    if (done) break;
    head = Buffer.concat([head, value]);
  }
  async function* all() {
    yield head;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return [head, all()];
}

async function* unzipped(chunks: Chunks): Chunks {
  const [head, all] = await peek(chunks);
  if (head[0] !== 0x1f || head[1] !== 0x8b) return yield* all;
  try {
    // An error of the source ends the stream that is read here, too.
    yield* pipeline(all, createGunzip(), () => {});
  } catch (error) {
    throw new Unreadable(`The gzip data is damaged or cut short (${messageOf(error)}).`);
  }
}

/** JSON starts with an ASCII character, so without a byte-order mark its zero byte tells. */
function encodingOf([first, second]: Buffer): string {
  if (first === 0xff || (second === 0 && first !== 0)) return "utf-16le";
  return first === 0xfe || first === 0 ? "utf-16be" : "utf-8";
}

export async function* textOf(chunks: Chunks): AsyncIterable<string> {
  const [head, all] = await peek(unzipped(chunks));
  const encoding = encodingOf(head);
  const decoder = new TextDecoder(encoding, { fatal: true });
  function decode(chunk?: Uint8Array): string {
    try {
      return decoder.decode(chunk, { stream: chunk !== undefined });
    } catch {
      // The chunk may start in the middle of a character, which is no fault.
      const lenient = new TextDecoder(encoding).decode(chunk).replace(/^\ufffd+/, "");
      const why = chunk ? `is not ${encoding.toUpperCase()}; save it as UTF-8` : "is cut short";
      throw new Unreadable(`The file ${why}.`, lenient.split("\ufffd", 1)[0]);
    }
  }
  for await (const chunk of all) yield decode(chunk);
  yield decode();
}
