import { readFileSync } from "node:fs";

/** The fenced blocks of one language in a Markdown page, so that tests run what it shows. */
export function codeBlocks(page, language) {
  const blocks = readFileSync(page, "utf8").matchAll(/^```(\w+)\n(.*?)^```$/gms);
  return [...blocks].filter((block) => block[1] === language).map((block) => block[2]);
}
