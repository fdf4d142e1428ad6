/** The well-known types that the engine, like ts-proto, holds as plain JavaScript values. */

import type { DescMessage } from "@bufbuild/protobuf";
import { isWrapperDesc } from "@bufbuild/protobuf/wkt";
import type { Message } from "../../aep/fields.js";

interface PlainForm {
  toPlain(message: Message): unknown;
  fromPlain(value: unknown): Message;
}

const onlyField = (property: string): PlainForm => ({
  toPlain: (message) => message[property],
  fromPlain: (value) => ({ [property]: value }),
});

const FORMS: Record<string, PlainForm> = {
  "google.protobuf.FieldMask": onlyField("paths"),
  "google.protobuf.ListValue": onlyField("values"),
  "google.protobuf.Timestamp": {
    toPlain: ({ seconds, nanos }) =>
      new Date(Number(seconds) * 1000 + Math.floor(Number(nanos) / 1e6)),
    fromPlain: (date) => ({
      seconds: BigInt(Math.floor(Number(date) / 1000)),
      nanos: (date as Date).getUTCMilliseconds() * 1e6,
    }),
  },
  "google.protobuf.Struct": {
    // Sorted, because a retry may send the members in another order, and is the same request.
    toPlain: ({ fields }) =>
      Object.fromEntries(
        [...(fields as Map<string, unknown>)].sort(([a], [b]) => (a < b ? -1 : 1)),
      ),
    fromPlain: (object) => ({ fields: new Map(Object.entries(object as Message)) }),
  },
  "google.protobuf.Value": {
    toPlain: ({ nullValue, ...kinds }) =>
      nullValue === undefined ? Object.values(kinds).find((one) => one !== undefined) : null,
    fromPlain(json) {
      if (json === null) return { nullValue: 0 };
      if (Array.isArray(json)) return { listValue: json };
      const kinds: Record<string, string> = { object: "struct", boolean: "bool" };
      return { [`${kinds[typeof json] ?? typeof json}Value`]: json };
    },
  },
};

const AS_IT_IS: PlainForm = {
  toPlain: (message) => message,
  fromPlain: (value) => value as Message,
};

export const plainFormOf = (message: DescMessage): PlainForm =>
  FORMS[message.typeName] ?? (isWrapperDesc(message) ? onlyField("value") : AS_IT_IS);
