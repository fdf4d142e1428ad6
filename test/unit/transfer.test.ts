import { Readable } from "node:stream";
import fc from "fast-check";
import { expect, test } from "vitest";
import { textOf } from "../../src/transfer/decode.js";
import { Splitter } from "../../src/transfer/records.js";
import { Sorter } from "../../src/transfer/sorter.js";

const RUNS = { seed: 25, numRuns: 100 };

/** Cuts bytes into chunks of these lengths, over and over. */
function* inChunks(bytes, lengths) {
  for (let start = 0, turn = 0; start < bytes.length; turn++) {
    const end = start + lengths[turn % lengths.length];
    yield bytes.subarray(start, end);
    start = end;
  }
}

test("the records of a file are the same, however it is laid out, encoded and cut", async () => {
  const objects = fc.array(
    fc.dictionary(fc.string(), fc.jsonValue({ stringUnit: "binary" }), { minKeys: 1 }),
    { minLength: 1 },
  );
  const layouts = fc.constantFrom(
    (all) => all.map((one) => JSON.stringify(one)).join("\r\n"),
    (all) => all.map((one) => JSON.stringify(one, null, 1)).join("\n"),
    (all) => JSON.stringify(all),
    (all) => `\n${JSON.stringify(all, null, 2)}\n`,
  );
  const encodings = fc.constantFrom("utf8", "utf16le");
  const lengths = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 });
  const holds = fc.asyncProperty(
    objects,
    layouts,
    encodings,
    lengths,
    async (all, layOut, encoding, cuts) => {
      const splitter = new Splitter();
      const records = [];
      const chunks = Readable.from(inChunks(Buffer.from(`\ufeff${layOut(all)}`, encoding), cuts));
      for await (const text of textOf(chunks)) records.push(...splitter.take(text));
      records.push(...splitter.take("", true));
      splitter.requireEnd();
      expect(records.map(({ text }) => JSON.stringify(JSON.parse(text)))).toEqual(
        all.map((one) => JSON.stringify(one)),
      );
    },
  );
  await fc.assert(holds, RUNS);
});

test("lines come back sorted from any number of files", async () => {
  const line = fc.string({ unit: "grapheme" }).filter((text) => !text.includes("\n"));
  const holds = fc.asyncProperty(
    fc.array(line, { size: "medium" }),
    fc.integer({ min: 1, max: 300 }),
    async (lines, runLength) => {
      const sorter = new Sorter(runLength);
      for (const one of lines) {
        sorter.add(one);
        await sorter.spill();
      }
      const sorted = [];
      for await (const batch of sorter.sorted()) sorted.push(...batch);
      await sorter.close();
      expect(sorted).toEqual(lines.toSorted());
    },
  );
  await fc.assert(holds, RUNS);
});
