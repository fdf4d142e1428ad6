/**
 * The binary format of any message, from its descriptor alone. It reads and writes the very
 * objects that ts-proto's stubs do, so the engine cannot tell the two apart.
 *
 * `@bufbuild/protobuf` is no faster once its messages are converted to these, and it misreads some
 * bad input that must be refused; `test/unit/same-as-protobuf.test.ts` shows which.
 */

import { type DescField, type DescMessage, ScalarType } from "@bufbuild/protobuf";
import { scalarZeroValue } from "@bufbuild/protobuf/reflect";
import { BinaryReader, BinaryWriter, WireType } from "@bufbuild/protobuf/wire";
import { standIn } from "../../aep/field-defaults.js";
import { type Field, isPopulated, type Message, rivalsOf, zeroValue } from "../../aep/fields.js";
import { plainFormOf } from "./plain-forms.js";
import type { Codec } from "./stubs.js";
import { descriptorOf, messageType } from "./types.js";

/** How one value goes on the wire, after its tag. */
interface Wire {
  type: WireType;
  zero(): unknown;
  /** A message is merged into `held`, and stays open for further parts until it is finished. */
  read(reader: BinaryReader, depth: number, held?: unknown): unknown;
  finish(value: unknown): unknown;
  write(writer: BinaryWriter, value: unknown): void;
}

/** Above what the deepest valid resource takes, and far below what overflows the stack. */
const MAX_DEPTH = 100;

const WIRE_TYPES: [RegExp, WireType][] = [
  [/double|fixed64/, WireType.Bit64],
  [/float|fixed32/, WireType.Bit32],
  [/string|bytes/, WireType.LengthDelimited],
];

/** The reader and the writer have a method for each scalar, by its name in a proto. */
type ScalarName = Lowercase<keyof typeof ScalarType>;

function scalarWire(scalar: ScalarType): Wire {
  const name = ScalarType[scalar].toLowerCase() as ScalarName;
  return {
    type: WIRE_TYPES.find(([names]) => names.test(name))?.[1] ?? WireType.Varint,
    zero: () => scalarZeroValue(scalar, false),
    read: (reader) => reader[name](),
    finish: (value) => value,
    write: (writer, value) => writer[name](value as never),
  };
}

function wireOf({ message, scalar }: DescField): Wire {
  if (!message) return scalarWire(scalar ?? ScalarType.INT32);
  const { toPlain, fromPlain } = plainFormOf(message);
  const inner = messageCodec(message);
  return {
    type: WireType.LengthDelimited,
    zero: () => inner.empty(),
    read: (reader, depth, held) =>
      inner.read(reader, endOf(reader), depth + 1, held as Message | undefined),
    finish: (value) => toPlain(inner.finish(value as Message)),
    write: (writer, value) => inner.write(writer.fork(), fromPlain(value)).join(),
  };
}

/** Reads a length, and says where what follows it ends. */
const endOf = (reader: BinaryReader): number => reader.uint32() + reader.pos;

function readFields(
  reader: BinaryReader,
  end: number,
  take: (number: number, type: WireType) => boolean,
): void {
  while (reader.pos < end) {
    const [number, type] = reader.tag();
    if (!take(number, type)) reader.skip(type, number);
  }
  if (reader.pos !== end) throw new RangeError("a field runs past the end of its message");
}

class FieldCodec {
  readonly wire: Wire;
  private readonly keyWire: Wire | undefined;
  private readonly isPacked: boolean;
  /** A client may ask whether it is set, to know whether a page is the last. */
  private readonly isPageToken: boolean;

  constructor(readonly field: Field) {
    const descriptor = descriptorOf(field);
    this.wire = wireOf(descriptor);
    this.keyWire = descriptor.fieldKind === "map" ? scalarWire(descriptor.mapKey) : undefined;
    this.isPacked = descriptor.fieldKind === "list" && descriptor.packed;
    this.isPageToken = field.name === "next_page_token" && !field.mustBeSet;
  }

  write(writer: BinaryWriter, given: unknown): void {
    const { field, wire, keyWire } = this;
    const value = given === undefined ? standIn(field) : given;
    if (value === undefined || !isPopulated(field, value)) return;
    if (this.isPageToken && value === "") return;
    if (field.shape === "single") {
      wire.write(writer.tag(field.number, wire.type), value);
    } else if (keyWire) {
      for (const [key, item] of value as Map<unknown, unknown>) {
        writer.tag(field.number, WireType.LengthDelimited).fork();
        keyWire.write(writer.tag(1, keyWire.type), key);
        wire.write(writer.tag(2, wire.type), item);
        writer.join();
      }
    } else if (this.isPacked) {
      writer.tag(field.number, WireType.LengthDelimited).fork();
      for (const item of value as unknown[]) wire.write(writer, item);
      writer.join();
    } else {
      for (const item of value as unknown[]) wire.write(writer.tag(field.number, wire.type), item);
    }
  }

  /** False if the wire type is not the field's, which makes it an unknown field. */
  read(reader: BinaryReader, type: WireType, message: Message, depth: number): boolean {
    const { field, wire, keyWire } = this;
    const held = message[field.property];
    const isDelimited = type === WireType.LengthDelimited;
    if (keyWire) {
      if (isDelimited) this.readEntry(reader, keyWire, held as Map<unknown, unknown>, depth);
      return isDelimited;
    }
    if (field.shape === "single") {
      if (type !== wire.type) return false;
      if (field.oneof) for (const rival of rivalsOf(field)) message[rival.property] = undefined;
      message[field.property] = wire.read(reader, depth, held);
    } else if (type === wire.type) {
      (held as unknown[]).push(wire.finish(wire.read(reader, depth)));
    } else if (isDelimited) {
      const end = endOf(reader);
      while (reader.pos < end) (held as unknown[]).push(wire.read(reader, depth));
      if (reader.pos !== end) throw new RangeError("a value runs past the end of its list");
    } else {
      return false;
    }
    return true;
  }

  private readEntry(
    reader: BinaryReader,
    keyWire: Wire,
    map: Map<unknown, unknown>,
    depth: number,
  ) {
    const wires = [keyWire, this.wire];
    const parts = wires.map((wire) => wire.zero());
    readFields(reader, endOf(reader), (number, type) => {
      const wire = wires[number - 1];
      if (wire?.type === type) parts[number - 1] = wire.read(reader, depth, parts[number - 1]);
      return wire?.type === type;
    });
    map.set(parts[0], this.wire.finish(parts[1]));
  }
}

class MessageCodec implements Codec {
  private readonly byNumber = new Map<number, FieldCodec>();
  private readonly all: FieldCodec[] = [];
  /** The fields that hold one message each. */
  private readonly nested: FieldCodec[] = [];

  add(field: Field): void {
    const codec = new FieldCodec(field);
    this.byNumber.set(field.number, codec);
    this.all.push(codec);
    if (descriptorOf(field).fieldKind === "message") this.nested.push(codec);
  }

  encode(message: object, writer = new BinaryWriter()): BinaryWriter {
    return this.write(writer, message as Message);
  }

  decode(input: BinaryReader | Uint8Array): Message {
    const reader = input instanceof Uint8Array ? new BinaryReader(input) : input;
    return this.finish(this.read(reader, reader.len, 0));
  }

  write(writer: BinaryWriter, message: Message): BinaryWriter {
    for (const codec of this.all) codec.write(writer, message[codec.field.property]);
    return writer;
  }

  empty(): Message {
    const message: Message = {};
    for (const { field } of this.all) message[field.property] = zeroValue(field);
    return message;
  }

  read(reader: BinaryReader, end: number, depth: number, message = this.empty()): Message {
    if (depth > MAX_DEPTH) throw new RangeError(`it is nested more than ${MAX_DEPTH} deep`);
    readFields(reader, end, (number, type) => {
      return this.byNumber.get(number)?.read(reader, type, message, depth) ?? false;
    });
    return message;
  }

  /** Only once all its parts are read can a well-known type take its plain form. */
  finish(message: Message): Message {
    for (const { field, wire } of this.nested) {
      const value = message[field.property];
      if (value !== undefined) message[field.property] = wire.finish(value);
    }
    return message;
  }
}

const codecs = new WeakMap<DescMessage, MessageCodec>();

function messageCodec(descriptor: DescMessage): MessageCodec {
  const known = codecs.get(descriptor);
  if (known) return known;
  const codec = new MessageCodec();
  // Registered before its fields are, so that a message may contain itself.
  codecs.set(descriptor, codec);
  for (const field of messageType(descriptor).fields) codec.add(field);
  return codec;
}

export const codecOf: (descriptor: DescMessage) => Codec = messageCodec;
