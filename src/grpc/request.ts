/** Receives the one message of a unary call, and decodes it. */

import { isUtf8 } from "node:buffer";
import { BinaryReader } from "@bufbuild/protobuf/wire";
import type { ServerInterceptingCallInterface as Stream } from "@grpc/grpc-js";
import { abbreviate, messageOf } from "../aep/api-error.js";
import type { Message } from "../aep/fields.js";
import { invalid } from "../aep/request-errors.js";
import { decode } from "../model/messages/stubs.js";
import type { Method } from "../model/methods.js";

export const invalidMessage = ({ request }: Method, why: string): Error =>
  invalid("INVALID_MESSAGE", `The request is not a valid ${request.fullName}: ${why}.`);

/** A request on its way in, which may fail before anybody asks for it. */
export class IncomingRequest {
  private readonly outcome: Promise<Buffer | Error>;
  private settle: (outcome: Buffer | Error) => void = () => {};
  private message: Buffer | undefined;

  constructor(
    private readonly method: Method,
    private readonly stream: Stream,
  ) {
    this.outcome = new Promise((resolve) => {
      this.settle = resolve;
    });
  }

  add(message: Buffer): void {
    if (this.message) {
      this.fail(invalidMessage(this.method, "a second message follows it"));
      return;
    }
    this.message = message;
    this.stream.startRead();
  }

  end(): void {
    this.settle(this.message ?? invalidMessage(this.method, "it has no whole message"));
  }

  fail(error: Error): void {
    this.settle(error);
  }

  async read(): Promise<{ message: Message; bytes: number }> {
    const outcome = await this.outcome;
    if (outcome instanceof Error) throw outcome;
    return { message: decodeRequest(this.method, outcome), bytes: outcome.length };
  }
}

/** grpc-js would report bytes that do not decode as INTERNAL, so they are decoded here. */
function decodeRequest(method: Method, bytes: Buffer): Message {
  try {
    const reader = new BinaryReader(bytes, decodeText);
    const message = decode(method.requestCodec, reader);
    if (reader.pos !== bytes.length) throw new Error("it has stray bytes");
    return message;
  } catch (error) {
    throw invalidMessage(method, abbreviate(messageOf(error)));
  }
}

/** The default decoder would store U+FFFD in place of a bad byte. */
function decodeText(bytes: Uint8Array): string {
  if (!isUtf8(bytes)) throw new Error("a string is not valid UTF-8");
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString();
}
