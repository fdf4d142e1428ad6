/** Spells a message as another valid encoder might, at every depth. */

import { ScalarType } from "@bufbuild/protobuf";
import { BinaryReader, BinaryWriter, WireType } from "@bufbuild/protobuf/wire";

const { Varint, Bit32, Bit64, LengthDelimited, StartGroup, EndGroup } = WireType;

const record = (number, type, bytes) => {
  const writer = new BinaryWriter().tag(number, type);
  return (type === LengthDelimited ? writer.bytes(bytes) : writer.raw(bytes)).finish();
};

const UNKNOWN = [
  record(900, Varint, Uint8Array.of(0x80, 1)),
  record(901, Bit32, new Uint8Array(4)),
  record(902, Bit64, new Uint8Array(8)),
  record(903, LengthDelimited, Uint8Array.of(0xff)),
  new BinaryWriter().tag(904, StartGroup).tag(1, Varint).int32(1).tag(904, EndGroup).finish(),
];

/** Undefined for what cannot be packed. */
function packedType({ message, scalar = ScalarType.INT32 }) {
  const name = ScalarType[scalar];
  if (message || /STRING|BYTES/.test(name)) return undefined;
  if (/DOUBLE|FIXED64/.test(name)) return Bit64;
  return /FLOAT|FIXED32/.test(name) ? Bit32 : Varint;
}

/** `pick(n)` chooses a whole number below `n`. */
export const respell = (message, bytes, pick) =>
  Uint8Array.from(Buffer.concat(records(message.fields, bytes, pick)));

function records(fields, bytes, pick) {
  const reader = new BinaryReader(bytes);
  const all = [];
  while (reader.pos < reader.len) {
    const [number, type] = reader.tag();
    const value = type === LengthDelimited ? reader.bytes() : reader.skip(type);
    const field = fields.find((one) => one.number === number);
    for (const one of spellings(field, type, value, pick)) {
      // Now and then out of order, which may change the meaning, but alike for every reader.
      all.splice(pick(8) === 0 ? pick(all.length + 1) : all.length, 0, one);
    }
    if (pick(8) === 0) all.push(UNKNOWN[pick(UNKNOWN.length)]);
  }
  return all;
}

function spellings(field, type, value, pick) {
  const { number, fieldKind, message } = field;
  const joined = (parts) => record(number, LengthDelimited, Buffer.concat(parts));
  if (fieldKind === "map") {
    const entry = [{ number: 1 }, { number: 2, message, fieldKind: message && "message" }];
    const parts = records(entry, value, pick);
    // An entry may lack its key, and a plain value.
    return [joined(message ? parts : parts.filter(() => pick(8) > 0))];
  }
  if (message) {
    const parts = records(message.fields, value, pick);
    const cut = pick(parts.length + 1);
    const isSplit = fieldKind === "message" && pick(2) === 0;
    return (isSplit ? [parts.slice(0, cut), parts.slice(cut)] : [parts]).map(joined);
  }
  const itemType = fieldKind === "list" ? packedType(field) : undefined;
  if (itemType === undefined || pick(2) === 0) {
    return [record(number, type, type === Varint && pick(4) === 0 ? padded(value) : value)];
  }
  if (type !== LengthDelimited) return [joined([]), joined([value])];
  const items = [];
  for (const reader = new BinaryReader(value); reader.pos < reader.len; ) {
    items.push(record(number, itemType, reader.skip(itemType)));
  }
  return items;
}

/** A varint may have more bytes than it needs, up to ten. */
const padded = (bytes) =>
  bytes.length < 10 ? Uint8Array.of(...bytes.slice(0, -1), bytes.at(-1) | 0x80, 0) : bytes;
