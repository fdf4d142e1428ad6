import { expect, test } from "vitest";
import manifest from "../../package.json";
import { deadLinksIn, linksOf, manualIn, pagesIn } from "../support/links.js";

test("every link in the manual leads somewhere", () => {
  expect(deadLinksIn(".")).toEqual([]);
});

test("the package has all that the manual links to", () => {
  const packed = ["README.md", "package.json", ...manifest.files];
  const isPacked = ({ file }) => packed.some((entry) => `${file}/`.startsWith(`${entry}/`));
  const links = pagesIn(".").flatMap(linksOf);
  expect(links.filter((link) => !isPacked(link))).toEqual([]);
});

test("the README leads to every page", () => {
  const linked = linksOf("README.md").map(({ file }) => file);
  expect(manualIn(".").filter((page) => !linked.includes(page))).toEqual([]);
});
