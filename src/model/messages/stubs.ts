/** The part of the ts-proto output that the engine uses. */

import type { BinaryReader, BinaryWriter } from "@bufbuild/protobuf/wire";
import { type Message, type MessageType, zeroValue } from "../../aep/fields.js";
import type { Review } from "../checks/review.js";

export interface Codec {
  encode(message: object, writer?: BinaryWriter): { finish(): Uint8Array };
  decode(input: BinaryReader | Uint8Array): object;
}

export interface Codecs {
  requestType: Codec;
  responseType: Codec;
}

/** A service as ts-proto writes it with `outputServices=generic-definitions`. */
export interface ServiceStubs {
  fullName: string;
  methods: Record<string, { name: string } & Codecs>;
}

export const decode = (codec: Codec, input: BinaryReader | Uint8Array): Message =>
  codec.decode(input) as Message;

/** Other options give other names or types to the same fields, and data would be lost quietly. */
export function checkStubOptions(type: MessageType, codec: Codec, review: Review): void {
  const empty = decode(codec, new Uint8Array());
  const kindOf = (value: unknown) => (value instanceof Map ? "map" : typeof value);
  const odd = type.fields.find(
    (field) =>
      kindOf(empty[field.property]) !== kindOf(zeroValue(field)) ||
      (field.oneof && Object.hasOwn(empty, field.oneof.name)),
  );
  const options = "forceLong=bigint, useMapType=true, useDate=true and oneof=properties";
  if (odd) review.refuse(odd, `generate the stubs again, with ${options}`);
}
