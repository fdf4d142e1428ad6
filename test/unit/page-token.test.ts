import fc from "fast-check";
import { expect, test } from "vitest";
import { openPageToken, sealPageToken } from "../../src/aep/page-token.js";

const SECRET = Buffer.alloc(32, 1);
const token = sealPageToken(SECRET, "query", Buffer.from("publishers/acme"));

test("any position comes back from its URL-safe token", () => {
  const roundTrip = fc.property(fc.string(), fc.uint8Array(), (query, position) => {
    const sealed = sealPageToken(SECRET, query, position);
    expect(sealed).toMatch(/^[\w-]+$/);
    expect([...openPageToken(SECRET, query, sealed)]).toEqual([...position]);
  });
  fc.assert(roundTrip, { seed: 158 });
});

test("a token that an earlier release gave out still opens", () => {
  const pinned = "AfUeLL7iJxpewhgTicdAT4aFeW2VJbicO29epz-6pY97VWEnopbnx9a85uc";
  expect(String(openPageToken(SECRET, "query", pinned))).toBe("publishers/acme");
});

test("a token does not show its position", () => {
  expect(Buffer.from(token, "base64url").includes("acme")).toBe(false);
});

test("a token serves one query of one database", () => {
  expect(() => openPageToken(SECRET, "other", token)).toThrow("page_token");
  expect(() => openPageToken(Buffer.alloc(32, 2), "query", token)).toThrow("page_token");
});

test("a token that is changed, cut or added to anywhere is refused", () => {
  for (const [index, character] of [...token].entries()) {
    const head = token.slice(0, index);
    const tail = token.slice(index + 1);
    const changed = head + (character === "A" ? "B" : "A") + tail;
    for (const forged of [changed, head, `${head} ${character}${tail}`, `${token}=`])
      expect(() => openPageToken(SECRET, "query", forged), forged).toThrow("page_token");
  }
});
