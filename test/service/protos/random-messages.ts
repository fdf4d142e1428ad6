/** Random values of any message, as proto3 JSON, with many extremes of each kind. */

import { ScalarType } from "@bufbuild/protobuf";
import { FeatureSet_FieldPresence, isWrapperDesc } from "@bufbuild/protobuf/wkt";
import fc from "fast-check";

const FEW = { maxLength: 3 };

// The library that reads the answers cannot keep this key, and JSON cannot spell a negative zero.
const text = fc.string({ unit: "binary", maxLength: 6 }).filter((one) => one !== "__proto__");
const real = (numbers) => numbers.map((one) => (Number.isFinite(one) ? one + 0 : String(one)));
const integer = (min, max) =>
  fc.oneof(fc.constantFrom(min, max, 0n), fc.bigInt({ min, max })).map(String);

function scalar(type) {
  const name = ScalarType[type];
  const bits = BigInt(/\d+/.exec(name)?.[0] ?? 0);
  if (/^(UINT|FIXED)/.test(name)) return integer(0n, 2n ** bits - 1n);
  if (bits > 0) return integer(-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n);
  return {
    STRING: text,
    BOOL: fc.boolean(),
    BYTES: fc.uint8Array(FEW).map((bytes) => Buffer.from(bytes).toString("base64")),
    FLOAT: real(fc.float()),
    DOUBLE: real(fc.double()),
  }[name];
}

const object = (keys, values) => fc.array(fc.tuple(keys, values), FEW).map(Object.fromEntries);

const json = fc.letrec((tie) => ({
  Value: fc.oneof(
    { maxDepth: 3 },
    fc.constant(null),
    fc.boolean(),
    text,
    real(fc.double({ noNaN: true, noDefaultInfinity: true })),
    tie("ListValue"),
    tie("Struct"),
  ),
  ListValue: fc.array(tie("Value"), FEW),
  Struct: object(fc.oneof(text, fc.constantFrom("$a", "a.b", "list", "null", "key")), tie("Value")),
}));

const YEARS = { min: new Date("0001-01-01T00:00:00Z"), max: new Date("9999-12-31T23:59:59.999Z") };
const WELL_KNOWN = {
  ...json,
  Timestamp: fc.date({ ...YEARS, noInvalidDate: true }).map((date) => date.toISOString()),
  Duration: fc
    .tuple(fc.constantFrom("", "-"), fc.nat(315_575_999_999), fc.nat(999_999_999))
    // The library would read the nanos of such a one as a negative zero.
    .filter(([sign, , nanos]) => sign === "" || nanos > 0)
    .map(([sign, seconds, nanos]) => `${sign}${seconds}.${String(nanos).padStart(9, "0")}s`),
};

function value(field, depth) {
  if (field.enum) return fc.constantFrom(...field.enum.values.map(({ name }) => name));
  if (!field.message) return scalar(field.scalar);
  if (isWrapperDesc(field.message)) return scalar(field.message.fields[0].scalar);
  return WELL_KNOWN[field.message.name] ?? randomMessage(field.message, depth - 1);
}

function entry(field, depth) {
  const one = value(field, depth);
  const shapes = {
    list: () => fc.array(one, FEW),
    map: () => object(scalar(field.mapKey).map(String), one),
  };
  return (shapes[field.fieldKind]?.() ?? one).map((held) => [field.name, held]);
}

const isRequired = ({ presence }) => presence === FeatureSet_FieldPresence.LEGACY_REQUIRED;

export function randomMessage({ members }, depth = 2) {
  const entries = members
    .filter((member) => member.name !== "path" && (depth >= 0 || isRequired(member)))
    .map((member) => {
      const set = fc.oneof(...(member.fields ?? [member]).map((one) => entry(one, depth)));
      return isRequired(member) ? set : fc.option(set);
    });
  return fc.tuple(...entries).map((all) => Object.fromEntries(all.filter(Boolean)));
}
