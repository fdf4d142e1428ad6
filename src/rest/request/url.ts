/** Strict decoding of URLs: `URLSearchParams` would put U+FFFD in place of a bad byte. */

import { quote } from "../../aep/api-error.js";
import { invalidUrl } from "../http-errors.js";

export function percentDecode(text: string): string {
  if (!/[%\x80-\xff]/.test(text)) return text;
  try {
    // curl sends UTF-8 as it was typed. A Node that lets it through reads it as Latin-1.
    return decodeURIComponent(
      text.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`),
    );
  } catch {
    throw invalidUrl(`has ${quote(text)}, which is not percent-encoded UTF-8`);
  }
}

export function splitUrl(target: string): { path: string; query: string } {
  // A client that takes the server for a proxy sends the whole URL (RFC 9112, section 3.2.2).
  const url = target.startsWith("/") ? target : target.replace(/^https?:\/\/[^/?]*/i, "");
  const mark = url.indexOf("?");
  return mark < 0
    ? { path: url, query: "" }
    : { path: url.slice(0, mark), query: url.slice(mark + 1) };
}

export function parseQuery(query: string): Map<string, string[]> {
  const parameters = new Map<string, string[]>();
  for (const pair of query.replaceAll("+", " ").split("&")) {
    if (pair === "") continue;
    const [rawName = "", ...rest] = pair.split("=");
    const name = percentDecode(rawName);
    const values = parameters.get(name) ?? [];
    values.push(percentDecode(rest.join("=")));
    parameters.set(name, values);
  }
  return parameters;
}
