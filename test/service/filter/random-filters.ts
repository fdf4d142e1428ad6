/** Random filters over the fields of a message, within the documented subset of CEL. */

import fc from "fast-check";

/** Text that is special to MongoDB, to patterns or to UTF-8. */
export const TEXTS = [
  ...["", "a", "A", "ab", "aba", "b a", "é", "e\u0301", "日本", "😀", "a😀"],
  ...["É", "AÉ\0B", "İ", "\u212a", "@Z["],
  ...["$", "$title", "$$ROOT", "$$this", ".", ".*", "^a", "a\\", '"', "'", "a\nb", "\0", "a\0b"],
];
export const TIMES = [
  "0001-01-01T00:00:00Z",
  "1969-12-31T23:59:59.999Z",
  "1970-01-01T00:00:00Z",
  "2030-01-01T02:00:00+02:00",
  "2030-01-01T00:00:00.001Z",
];
export const DURATIONS = ["0s", "1s", "1.5s", "-0.5s", "-1.5s", "0.000000001s", "5400s"];
export const INTEGERS = [0, 1, -1, 2, 3, 2147483647, -2147483648];
export const BYTES = [[], [0], [97], [97, 0], [255, 254]];

/** The expressions that read a value of each type, and literals beyond the usual ones. */
export interface Vocabulary {
  string: string[];
  number: string[];
  bool: string[];
  timestamp: string[];
  duration?: string[];
  bytes?: string[];
  /** Each enum field, with its names. */
  enums?: Record<string, string[]>;
  /** Each list or map, with the strings that its element `x` offers. */
  ranges?: Record<string, string[]>;
  /** What `has` may ask about. */
  optional: string[];
  /** Fields that can only be tested for equality with a literal. */
  equatable?: string[];
  seenTexts: string[];
  seenTimes: string[];
}

const pick = (options: string[]) => fc.constantFrom(...options);
const call = (name: string) => (text: string) => `${name}(${JSON.stringify(text)})`;
const quoted = (text: string) => JSON.stringify(text);
const lowered = (text: string) => `${text}.lowerAscii()`;
const EQUALITY = pick(["==", "!="]);
const ANY_COMPARISON = pick(["==", "!=", "<", "<=", ">", ">="]);

/** Joins fixed and random parts. */
function phrase(fixed: TemplateStringsArray, ...parts: (fc.Arbitrary<string> | string)[]) {
  const random = parts.map((part) => (typeof part === "string" ? fc.constant(part) : part));
  return fc.tuple(...random).map((texts) => String.raw({ raw: fixed }, ...texts));
}

function comparisons(fields: string[] | undefined, literals: string[], operator = ANY_COMPARISON) {
  if (!fields?.length) return [];
  const field = pick(fields);
  const literal = pick(literals);
  const list = fc.array(literal, { maxLength: 3 }).map(String);
  return [
    phrase`${field} ${operator} ${literal}`,
    phrase`${literal} ${operator} ${field}`,
    fc.oneof(phrase`${field} ${operator} ${field}`, phrase`${field} in [${list}]`),
  ];
}

function textTests(fields: string[], literals: string[]) {
  const field = pick(fields);
  const method = pick(["startsWith", "endsWith", "contains"]);
  return [
    ...comparisons(fields, literals),
    phrase`${field}.${method}(${pick(literals)})`,
    phrase`${pick([...fields, ...literals])}.${method}(${field})`,
  ];
}

export function randomFilters(words: Vocabulary): fc.Arbitrary<string> {
  const texts = [...TEXTS, ...words.seenTexts].map(quoted);
  const times = [...TIMES, ...words.seenTimes];
  const justAfter = times.map((time) => time.replace(/(\.\d{3})Z/, "$10001Z"));
  const ranges = Object.entries(words.ranges ?? {});
  const sized = [...words.string, ...(words.bytes ?? []), ...ranges.map(([name]) => name)];
  const escaped = (byte: number) => `\\x${byte.toString(16).padStart(2, "0")}`;
  const bytes = BYTES.map((one) => `b"${one.map(escaped).join("")}"`);
  const numbers = [...INTEGERS.map(String), "0.0", "0.5", "0.1", "-2.5", "2u", "1e300"];
  const simple = fc.oneof(
    ...textTests(words.string, texts),
    fc.oneof(...textTests(words.string.map(lowered), [...texts, ...texts.map(lowered)])),
    ...comparisons(words.number, numbers),
    ...comparisons(words.bool, ["true", "false"]),
    ...comparisons(words.timestamp, [...times, ...justAfter].map(call("timestamp"))),
    ...comparisons(words.duration, [...DURATIONS, "1h30m"].map(call("duration"))),
    ...comparisons(words.bytes, bytes, EQUALITY),
    ...Object.entries(words.enums ?? {}).flatMap(([field, names]) =>
      comparisons([field], names.map(quoted), EQUALITY),
    ),
    phrase`size(${pick(sized)}) ${ANY_COMPARISON} ${pick(["0", "1", "2"])}`,
    phrase`has(${pick(words.optional)})`,
    pick([...words.bool, "true", "false"]),
    ...ranges.flatMap(([range, strings]) => [
      phrase`${range}.exists(x, ${fc.oneof(...textTests([...strings, words.string[0]], texts))})`,
      strings.includes("x")
        ? phrase`${pick([...texts, ...words.string])} in ${range}`
        : phrase`${range}.exists(x, ${pick(strings)} < ${pick(strings)})`,
    ]),
  );
  const equalities = (words.equatable ?? []).map(
    (field) => phrase`${field} ${EQUALITY} ${pick(words.seenTexts.map(quoted))}`,
  );
  const leaf = fc.oneof(
    { weight: 6, arbitrary: simple },
    phrase`(${simple}) ${EQUALITY} (${simple})`,
    ...equalities,
  );
  const over = (term: fc.Arbitrary<string>) =>
    fc.oneof(term, phrase`!(${term})`, phrase`(${term} ${pick(["&&", "||"])} ${term})`);
  return over(over(leaf));
}
