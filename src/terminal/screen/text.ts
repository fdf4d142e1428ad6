/** Text as it may go to a terminal. */

import wrapAnsi from "wrap-ansi";

/** What could move the cursor, start a line or turn the text around. */
const UNSAFE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

/** The escapes are JSON's, so JSON keeps its meaning. */
export const printable = (text: string): string =>
  text.replace(UNSAFE, (unsafe) => `\\u${unsafe.charCodeAt(0).toString(16).padStart(4, "0")}`);

export const wrap = (text: string, width: number): string[] =>
  Number.isFinite(width) ? wrapAnsi(text, Math.max(width, 2), { hard: true }).split("\n") : [text];

/** In double quotes where nothing in it is special there, for Windows' shells read those too. */
export function shellWord(word: string): string {
  if (/^[\w@%+:,./-]+$/.test(word)) return word;
  return /["$`\\!%]/.test(word) ? `'${word.replaceAll("'", "'\\''")}'` : `"${word}"`;
}
