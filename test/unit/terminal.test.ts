import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { bookstore } from "../../src/bookstore/definition.js";
import { parseTrashFilter } from "../../src/methods/trash/filter.js";
import { loadApi } from "../../src/model/api.js";
import { localTime } from "../../src/recovery/words.js";
import { passes } from "../../src/store/trash/filter.js";
import { Failure } from "../../src/terminal/invocation.js";
import { shellWord } from "../../src/terminal/screen/text.js";
import { describeTime, parseEnd, parseMoment } from "../../src/terminal/time.js";
import { readWhich } from "../../src/terminal/which.js";

const SEED = { seed: 1402 };
const NOW = new Date("2030-01-31T13:30:00Z");
const read = (text, now = NOW, after = undefined) => parseMoment("--since", text, now, after);

afterEach(() => vi.unstubAllEnvs());

describe("a time", () => {
  const zones = fc.constantFrom("UTC", "Europe/Berlin", "America/St_Johns", "Asia/Kathmandu");
  const moments = fc.integer({ min: 1e9, max: 2.1e9 }).map((seconds) => new Date(seconds * 1000));
  const inAnyZone = (check) =>
    fc.assert(
      fc.property(zones, moments, moments, (zone, ...times) => {
        vi.stubEnv("TZ", zone);
        check(...times);
      }),
      SEED,
    );

  test.each([
    ["1h30m", "2030-01-31T12:00:00.000Z"],
    ["1.5d ago", "2030-01-30T01:30:00.000Z"],
    ["14:02", "2030-01-31T13:02:00.000Z"],
    ["14:31", "2030-01-30T13:31:00.000Z"],
    ["9:05:07", "2030-01-31T08:05:07.000Z"],
    ["2030-01-31", "2030-01-30T23:00:00.000Z"],
    ["2030-07-01 14:02", "2030-07-01T12:02:00.000Z"],
    ["2030-10-27 02:30", "2030-10-27T00:30:00.000Z"],
    ["2030-01-31t14:02:00.123456789z", "2030-01-31T14:02:00.123Z"],
    ["2030-01-31T14:02:00-05:00", "2030-01-31T19:02:00.000Z"],
  ])("in Berlin, %s is %s", (text, expected) => {
    vi.stubEnv("TZ", "Europe/Berlin");
    expect(read(text).toISOString()).toBe(expected);
  });

  test.each(["", "1", "-1h", "1M", "24:00", "14:60", "2030-02-30", "2030-03-31 02:30", "9999999w"])(
    "in Berlin, %j is refused",
    (text) => {
      vi.stubEnv("TZ", "Europe/Berlin");
      expect(() => read(text)).toThrow(/is not a time/);
    },
  );

  test.each([
    ["14:02:01", "13:02:01.999"],
    ["2030-01-31 14:02:01", "13:02:01.999"],
    ["2030-01-31 14:02:01 +01:00", "13:02:01.999"],
    ["14:03", "13:03:00.000"],
    ["14:02:01.5", "13:02:01.500"],
    ["2030-01-31T14:02:01+01:00", "13:02:01.000"],
    ["2030-01-31T13:02:01Z", "13:02:01.000"],
  ])("in Berlin, --until %s ends at %s UTC", (text, expected) => {
    vi.stubEnv("TZ", "Europe/Berlin");
    for (const since of [undefined, new Date("2030-01-31T13:02:01.286Z")]) {
      expect(parseEnd("--until", text, NOW, since).toISOString()).toBe(`2030-01-31T${expected}Z`);
    }
  });

  test("reads back as it is shown", () =>
    inAnyZone((moment) => {
      expect(read(describeTime(moment, NOW).replace(/ \(.*/, ""))).toEqual(moment);
      expect(read(moment.toISOString())).toEqual(moment);
      expect(localTime(read(localTime(moment)))).toBe(localTime(moment));
    }));

  test("on the clock alone is within the day before now, or after --since", () =>
    inAnyZone((now, other) => {
      const clock = localTime(other).slice(11);
      const last = read(clock, now);
      const next = read(clock, NOW, now);
      expect([localTime(last).slice(11), localTime(next).slice(11)]).toEqual([clock, clock]);
      for (const gap of [now - last, next - now]) {
        expect(gap).toBeGreaterThanOrEqual(0);
        expect(gap).toBeLessThan(25 * 3_600_000);
      }
    }));

  test("of any text is one that a filter can hold, or a plain refusal", () => {
    const piece = fc.constantFrom("2030-01-31", "0000-01-01", "14:02", ..."0199:.-+ TZwdhms");
    const holdsOrRefuses = fc.property(fc.string({ unit: piece, maxLength: 6 }), (text) => {
      try {
        return /^\d{4}-/.test(read(text).toISOString());
      } catch (error) {
        return error instanceof Failure;
      }
    });
    fc.assert(holdsOrRefuses, { ...SEED, numRuns: 1000 });
  });
});

test.each([
  ["publishers/acme", "publishers/acme"],
  ["deleter == 'cleanup'", `"deleter == 'cleanup'"`],
  ['deleter == "cleanup"', `'deleter == "cleanup"'`],
  ["$it's", `'$it'\\''s'`],
])("in a suggested command, %s is %s", (word, expected) => {
  expect(shellWord(word)).toBe(expected);
});

test("the flags pick just what they say, as the server reads their filter", () => {
  const api = loadApi(bookstore);
  const types = api.resources.map(({ live }) => ({ ...live, resource_type: live.typeName }));
  const description = { read_time: NOW.toISOString(), resource_types: types };
  function holds(filter, entry) {
    if (filter.kind === "test") return passes(filter, entry[filter.field]);
    if (filter.kind === "not") return !holds(filter.term, entry);
    return filter.terms[filter.kind === "and" ? "every" : "some"]((term) => holds(term, entry));
  }

  const paths = ["publishers/a", "publishers/a-2", "publishers/a/books/b", "publishers/a/books/bb"];
  const awkward = fc.string({ unit: fc.constantFrom(..."a\"'\\)|/\n\0é😀"), minLength: 1 });
  const some = (values) => fc.subarray(values, { minLength: 1 });
  const flagsOf = (subject) =>
    fc.record(
      {
        since: fc.constantFrom("2h", "3h"),
        until: fc.constantFrom("1h", "2h"),
        by: some([subject, "other"]),
        type: some(["book", "publisher"]),
        under: some([...paths, "publishers/a/books"]),
        filter: fc.constant(['deleter == "other" || deleter == "third" // or so']),
      },
      { requiredKeys: [] },
    );
  const cases = awkward.chain((text) => fc.tuple(fc.constant(`x${text}`), flagsOf(`x${text}`)));

  const picksTheSame = fc.property(cases, ([subject, flags]) => {
    const { filter, exact } = readWhich(flags, description);
    const parsed = parseTrashFilter(api, filter);
    for (const path of paths) {
      const type = path.includes("books") ? "book" : "publisher";
      const isUnder = (top) => top.split("/").every((part, i) => part === path.split("/")[i]);
      for (const deleter of [subject, "other", "third"]) {
        for (const hoursAgo of [0, 1, 2, 3, 4]) {
          const entry = {
            original_path: path,
            resource_type: `bookstore.example.com/${type}`,
            deleter,
            delete_time: new Date(NOW - hoursAgo * 3_600_000),
          };
          const isPicked =
            hoursAgo <= Number.parseInt(flags.since ?? "9h", 10) &&
            hoursAgo >= Number.parseInt(flags.until ?? "0h", 10) &&
            (flags.by?.includes(deleter) ?? true) &&
            (flags.type?.includes(type) ?? true) &&
            (flags.under?.some(isUnder) ?? true) &&
            (!flags.filter || deleter !== subject);
          if (holds(parsed, entry) !== isPicked) return false;
        }
      }
    }
    return (
      readWhich(exact, { ...description, read_time: "2031-01-01T00:00:00Z" }).filter === filter
    );
  });
  fc.assert(picksTheSame, SEED);
});
