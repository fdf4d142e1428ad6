/** A body's bytes as JSON, in whichever encoding its sender marked or declared. */

import { MIMEType, TextDecoder } from "node:util";
import { abbreviate, messageOf, quote } from "../../aep/api-error.js";
import { isMessage, type Message } from "../../aep/fields.js";
import { MAX_NESTING } from "../../aep/limits.js";
import { nestedTooDeeply } from "../../aep/request-errors.js";
import { invalidBody, unsupportedMedia } from "../http-errors.js";

/** Beside JSON's own, the types that `curl -d`, PowerShell and `fetch` send by default. */
const ACCEPTED =
  /^(application\/(json|merge-patch\+json|x-www-form-urlencoded|octet-stream)|text\/(plain|json))$/;

const utf8 = new TextDecoder("utf-8", { fatal: true });

/** An empty body is an empty object. */
export function parseBody(bytes: Buffer, contentType: string | undefined): Message {
  if (bytes.length === 0) return {};
  const declared = declaredCharset(contentType);
  const text = decodeText(bytes, markedEncoding(bytes) ?? declared);
  if (text.trim() === "") return {};
  const json = parseJson(text);
  if (!isMessage(json)) throw invalidBody("must be a JSON object");
  checkNesting(json, 1);
  return json;
}

function declaredCharset(contentType: string | undefined): string {
  if (!contentType || contentType === "application/json") return "utf-8";
  const type = parseMediaType(contentType);
  if (type && ACCEPTED.test(type.essence)) {
    return type.params.get("charset")?.toLowerCase() ?? "utf-8";
  }
  throw unsupportedMedia(
    `The Content-Type ${quote(contentType)} is not JSON; send application/json.`,
  );
}

function parseMediaType(text: string): MIMEType | undefined {
  try {
    return new MIMEType(text);
  } catch {
    return undefined;
  }
}

/** A byte-order mark, or the zero byte beside the ASCII that JSON starts with, cannot be wrong. */
function markedEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString("hex", 0, 4);
  if (start.startsWith("1f8b")) throw invalidBody("is gzip; send it with Content-Encoding: gzip");
  if (/^(fffe0000|0000|..000000)/.test(start)) {
    throw unsupportedMedia("The body is UTF-32; send UTF-8.");
  }
  if (start.startsWith("efbbbf")) return "utf-8";
  if (/^(feff|00)/.test(start)) return "utf-16be";
  return /^(fffe|..00)/.test(start) ? "utf-16le" : undefined;
}

function decodeText(bytes: Buffer, charset: string): string {
  const decoder = decoderFor(charset);
  try {
    if (decoder === utf8) return utf8.decode(bytes);
    // Outside a stream, some releases of Node read windows-1252 as Latin-1.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    throw invalidBody(
      `is not valid ${charset}; save it as UTF-8, or name its charset in Content-Type`,
    );
  }
}

function decoderFor(charset: string): TextDecoder {
  // The web's standard would read "ascii" as windows-1252, which is a guess.
  if (/^(utf-?8|(us-)?ascii)$/.test(charset)) return utf8;
  try {
    return new TextDecoder(charset, { fatal: true });
  } catch {
    throw unsupportedMedia(`The charset ${quote(charset)} is unknown; send UTF-8.`);
  }
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw invalidBody(`is not JSON: ${abbreviate(messageOf(error), 120)}`);
  }
}

function checkNesting(value: unknown, depth: number): void {
  if (typeof value !== "object" || value === null) return;
  if (depth > MAX_NESTING) throw nestedTooDeeply("The body");
  for (const child of Object.values(value)) checkNesting(child, depth + 1);
}
