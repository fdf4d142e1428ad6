/** The part of the ts-proto output that the engine uses. */

import type { BinaryReader } from "@bufbuild/protobuf/wire";
import { type Message, type MessageType, zeroValue } from "../aep/fields.js";
import { unservable } from "./unservable.js";

export interface Codec {
  encode(message: object): { finish(): Uint8Array };
  decode(input: BinaryReader | Uint8Array): object;
}

/** A service as ts-proto writes it with `outputServices=generic-definitions`. */
export interface ServiceStubs {
  fullName: string;
  methods: Record<string, { name: string; requestType: Codec; responseType: Codec }>;
}

export const decode = (codec: Codec, input: BinaryReader | Uint8Array): Message =>
  codec.decode(input) as Message;

/** Other options give other names or types to the same fields, and data would be lost quietly. */
export function checkStubOptions(type: MessageType, codec: Codec): void {
  const empty = decode(codec, new Uint8Array());
  const kindOf = (value: unknown) => (value instanceof Map ? "map" : typeof value);
  const odd = type.fields.find(
    (field) => kindOf(empty[field.property]) !== kindOf(zeroValue(field)),
  );
  if (odd) {
    const options = "forceLong=bigint, useMapType=true and useDate=true";
    throw unservable(`${type.fullName}.${odd.name}`, `generate the stubs again, with ${options}`);
  }
}
