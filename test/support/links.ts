/** The links between the pages of the manual, in a checkout or in an installed package. */

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

export const manualIn = (root) =>
  readdirSync(join(root, "docs"), { recursive: true })
    .filter((name) => name.endsWith(".md"))
    .map((name) => join(root, "docs", name));

export const pagesIn = (root) => [join(root, "README.md"), ...manualIn(root)];

const proseOf = (page) => readFileSync(page, "utf8").replace(/```.*?```/gs, "");

/** As GitHub makes them. */
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

export const linksOf = (page) =>
  [
    ...proseOf(page)
      .replace(/`.*?`/g, "")
      .matchAll(/\]\((?!https?:)([^#)]*)#?([^)]*)\)/g),
  ].map(([, file, anchor]) => ({
    page,
    file: file ? join(dirname(page), file) : page,
    anchor,
  }));

const isDead = ({ file, anchor }) =>
  !existsSync(file) || (anchor !== "" && !anchorsOf(file).includes(anchor));

export const deadLinksIn = (root) => pagesIn(root).flatMap(linksOf).filter(isDead);
