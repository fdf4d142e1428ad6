/** One Chromium for a test file, and a fresh tab of it for each test. */

import axe from "axe-core";
import { afterAll, expect, onTestFinished } from "vitest";
import { launchChromium } from "../../scripts/chromium.js";

const browser = await launchChromium();
afterAll(() => browser.close());

let pictures = 0;

/** For a person to look at: CONSOLE_PICTURES is a folder. */
async function photograph(page, colorScheme) {
  const size = page.viewportSize();
  const name = `${expect.getState().testPath.replace(/.*\/|\..*/g, "")}-${pictures++}-${colorScheme}`;
  for (const width of [1180, 390]) {
    await page.setViewportSize({ width, height: 820 });
    await page.screenshot({ path: `${process.env.CONSOLE_PICTURES}/${name}-${width}.png` });
  }
  await page.setViewportSize(size);
}

/** A script error, a breach of the page's policy or a request to elsewhere fails the test. */
export async function openConsole(url, options = {}) {
  const page = await browser.newPage({ timezoneId: "Asia/Kolkata", ...options });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => {
    if (/Content Security Policy|Trusted/.test(message.text())) faults.push(message.text());
  });
  page.on("request", (request) => {
    if (new URL(request.url()).origin !== new URL(url).origin) faults.push(request.url());
  });
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);

  const button = (name, within = page) => within.getByRole("button", { name, exact: true });
  const dialog = page.getByRole("dialog").last();
  return {
    page,
    dialog,
    button,
    press: (name) => button(name).click(),
    confirm: (name) => button(name, dialog).click(),
    sees: (text) => page.getByText(text).first().waitFor(),
    rows: () => page.locator(".entries tbody .path").allTextContents(),
    async signIn({ headers }) {
      await page.getByLabel("Access token").fill(headers.authorization);
      await page.keyboard.press("Enter");
    },
    /** Checks the page as it stands with axe-core, in both colour schemes. */
    async expectAccessible() {
      await page.evaluate(axe.source);
      for (const colorScheme of ["dark", "light"]) {
        await page.emulateMedia({ colorScheme });
        if (process.env.CONSOLE_PICTURES) await photograph(page, colorScheme);
        const { violations } = await page.evaluate("axe.run({ resultTypes: ['violations'] })");
        const found = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => [id, html]));
        expect(found, colorScheme).toEqual([]);
      }
      expect(await page.evaluate("document.documentElement.scrollWidth - innerWidth")).toBe(0);
    },
  };
}
