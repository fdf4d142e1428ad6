import type { Writable } from "node:stream";

/** Streams that a client may hold open for ever, and that would keep the server from stopping. */
export class OpenStreams {
  private readonly streams = new Map<Writable, (() => void) | undefined>();

  add(stream: Writable, lastWord?: () => void): void {
    this.streams.set(stream, lastWord);
    stream.once("close", () => this.streams.delete(stream));
  }

  endAll(): void {
    for (const [stream, lastWord] of this.streams) {
      lastWord?.();
      stream.end();
    }
  }
}
