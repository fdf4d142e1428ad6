/** Filter text to a CEL syntax tree, within the limits on size and nesting. */

import { parse } from "@bufbuild/cel";
import { type ApiError, abbreviate, messageOf } from "../api-error.js";
import { isMessage } from "../fields.js";
import { MAX_FILTER_BYTES, MAX_NESTING } from "../limits.js";
import { invalid, nestedTooDeeply } from "../request-errors.js";
import { adviceFor } from "./dialects.js";

export type Syntax = NonNullable<ReturnType<typeof parse>["expr"]>;

export interface ParsedFilter {
  root: Syntax;
  /** An error that points at a node's place in the text. */
  refuse(node: Syntax, why: string): ApiError;
}

/** Comments, raw strings and strings, inside which a bracket is only text. */
const QUOTED = /\/\/[^\n]*|\bb?r("""|'''|"|').*?\1|("""|'''|"|')(?:\\.|[^\\])*?\2/gis;

export function parseSyntax(text: string): ParsedFilter {
  if (Buffer.byteLength(text) > MAX_FILTER_BYTES) {
    const detail = `A filter may have at most 8 KiB (${MAX_FILTER_BYTES} bytes); shorten it.`;
    throw invalid("FILTER_TOO_LONG", detail, { limit: MAX_FILTER_BYTES });
  }
  checkBrackets(text);
  try {
    // The parser wants a line end after a final comment.
    const { expr, sourceInfo } = parse(`${text}\n`);
    if (!expr) throw new Error("it holds no expression");
    const offsetOf = (node: Syntax): number => sourceInfo?.positions[String(node.id)] ?? 0;
    return { root: expr, refuse: (node, why) => invalidFilter(text, offsetOf(node), why) };
  } catch (error) {
    if (error instanceof RangeError && /call stack/.test(error.message)) {
      throw nestedTooDeeply("The filter");
    }
    throw syntaxError(text, error);
  }
}

/** The parser recurses on brackets, so their depth is checked before it runs. */
function checkBrackets(text: string): void {
  let depth = 0;
  for (const character of text.replace(QUOTED, "")) {
    if ("([{".includes(character)) depth++;
    else if (")]}".includes(character)) depth--;
    if (depth > MAX_NESTING) throw nestedTooDeeply("The filter");
  }
}

function syntaxError(text: string, error: unknown): ApiError {
  const location = isMessage(error) && isMessage(error.location) ? error.location.start : undefined;
  const offset = isMessage(location) ? Number(location.offset) : 0;
  const advice = adviceFor(text.replace(QUOTED, '""'));
  if (advice) return invalidFilter(text, offset, `it is not CEL; write ${advice}`);
  const why = messageOf(error).replace(/^<input>:\d+:\d+: /, "");
  return invalidFilter(text, offset, `it is not CEL: ${JSON.stringify(abbreviate(why, 120))}`);
}

/** A position counts characters from 1. The parser counts UTF-16 units, to the space before. */
function invalidFilter(text: string, offset: number, why: string): ApiError {
  const start = text.length - text.slice(offset).trimStart().length;
  const position = [...text.slice(0, start)].length + 1;
  const detail = `The filter is wrong at position ${position}: ${why}.`;
  return invalid("INVALID_FILTER", detail, { position });
}
