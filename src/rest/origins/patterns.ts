/** The origins that `--cors-origin` lists: each exact, or with `*.` for a domain's subdomains. */

const WILDCARD = "://*.";
const LABELS = /^[a-z0-9_-]+(\.[a-z0-9_-]+)*$/;

/** Whether a browser could send it just so. An app's web view has a scheme of its own. */
export function isOriginPattern(text: string): boolean {
  const example = text.replace(WILDCARD, "://any.");
  if (example.includes("*") || !URL.canParse(example)) return false;
  const { protocol, host } = new URL(example);
  return host !== "" && `${protocol}//${host}` === example;
}

/** Takes origins or host names. A `*` stands for whole labels, so no look-alike fits. */
export function matcherOf(patterns: readonly string[]): (text: string) => boolean {
  const parts = patterns.map((pattern) => pattern.split("*"));
  return (text) =>
    parts.some(([start = "", end]) => {
      if (end === undefined) return text === start;
      const fits = text.startsWith(start) && text.endsWith(end);
      return fits && LABELS.test(text.slice(start.length, -end.length));
    });
}
