/** The CEL for what people bring from Google's filters (AIP-160), SQL or a word processor. */

const SPELLINGS: [foreign: RegExp, advice: string][] = [
  [/[“”„‘’«»]/, 'straight quotes (") for curly ones'],
  [/(?<![=!<>])=(?!=)|===/, "== for equality"],
  [/<>|!==/, "!= for inequality"],
  [/\band\b|(?<!&)&(?!&)/i, "&& for AND"],
  [/\bor\b|(?<!\|)\|(?!\|)/i, "|| for OR"],
  [/\bnot\b/i, "!(…) for NOT"],
  [/\w\s*:\s*\*/, "has(a) for a:*"],
  [/\w\s*:(?!\s*\*)/, 'a.contains("x") for a:"x", or "x" in a if it is a list or a map'],
  [/\blike\b/i, 'a.contains("x") or a.startsWith("x") for LIKE'],
  [/\bin\s*\(|\bIN\b/, "a in [1, 2] for IN"],
];

/** Takes a filter without its strings. Undefined if nothing in it is known from elsewhere. */
export function adviceFor(code: string): string | undefined {
  const withoutCurlyStrings = code.replace(/[“„‘«][^“”‘’»]*[“”’»]/g, "“”");
  const found = SPELLINGS.filter(([foreign]) => foreign.test(withoutCurlyStrings));
  return found.length > 0 ? found.map(([, advice]) => advice).join(", and ") : undefined;
}
