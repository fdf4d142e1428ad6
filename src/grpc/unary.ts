/** Turns a gRPC call into a `Call`, and its result into a response or a status. */

import { isUtf8 } from "node:buffer";
import { BinaryReader } from "@bufbuild/protobuf/wire";
import { type handleUnaryCall, Metadata } from "@grpc/grpc-js";
import { abbreviate, messageOf } from "../aep/api-error.js";
import { asApiError } from "../aep/call-errors.js";
import type { Message } from "../aep/fields.js";
import { invalid } from "../aep/request-errors.js";
import { Call } from "../methods/call.js";
import type { Endpoint } from "../methods/endpoint.js";
import type { Method } from "../model/methods.js";
import { decode } from "../model/stubs.js";
import { toStatus } from "./status.js";

export function unaryHandler(
  { api, invoke }: Endpoint,
  method: Method,
): handleUnaryCall<Buffer, Message> {
  return (stream, respond) => {
    const timeoutMs = Number(stream.getDeadline()) - Date.now();
    const headers = stream.metadata.toJSON();
    const call = new Call({
      transport: "grpc",
      method,
      // The Go grpc-gateway forwards standard HTTP headers under this prefix.
      header: (name) => (headers[name] ?? headers[`grpcgateway-${name}`])?.join(", "),
      readRequest: async () => ({
        message: decodeRequest(method, stream.request),
        bytes: stream.request.length,
      }),
      timeoutMs: Number.isFinite(timeoutMs) ? timeoutMs : undefined,
    });
    stream.on("cancelled", () => call.cancel());
    invoke(call).then(
      (response) => {
        const metadata = new Metadata();
        metadata.set("x-request-id", call.requestId);
        if (typeof response.etag === "string") metadata.set("etag", response.etag);
        stream.sendMetadata(metadata);
        respond(null, response);
      },
      (error: unknown) => respond(toStatus(asApiError(error), api.name, call.requestId)),
    );
  };
}

/** grpc-js would report bytes that do not decode as INTERNAL, so they are decoded here. */
function decodeRequest({ requestCodec, request }: Method, bytes: Buffer): Message {
  try {
    const reader = new BinaryReader(bytes, decodeText);
    const message = decode(requestCodec, reader);
    if (reader.pos !== bytes.length) throw new Error("it has stray bytes");
    return message;
  } catch (error) {
    const why = abbreviate(messageOf(error));
    throw invalid("INVALID_MESSAGE", `The request is not a valid ${request.fullName}: ${why}.`);
  }
}

/** The default decoder would store U+FFFD in place of a bad byte. */
function decodeText(bytes: Uint8Array): string {
  if (!isUtf8(bytes)) throw new Error("a string is not valid UTF-8");
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString();
}
