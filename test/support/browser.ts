// Drives Debian's Chromium, with software WebGL, against pages on loopback.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium, type Page } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { describeIf } from "./data.ts";

const executablePath = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)))
  .find((path) => existsSync(path));

const SOFTWARE_WEBGL = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"];
const PATIENCE = 60_000;

/** A suite with one browser. A page from `open` is closed with its test, which fails if the page threw or broke its content policy. */
export function describeInBrowser(name: string, webgl: boolean, suite: (open: (url: string) => Promise<Page>) => void) {
  describeIf(executablePath !== undefined, "Chromium on PATH", name, () => {
    let browser: Browser;
    beforeAll(async () => {
      browser = await chromium.launch({
        executablePath,
        args: webgl ? SOFTWARE_WEBGL : ["--disable-3d-apis", "--disable-gpu"],
      });
    });
    afterAll(() => browser.close());
    suite(async (url) => {
      const page = await browser.newPage({ viewport: { width: 1024, height: 700 }, reducedMotion: "reduce" });
      const errors: string[] = [];
      page.setDefaultTimeout(PATIENCE);
      page.on("pageerror", (error) => errors.push(error.message));
      page.on("console", (line) => /Content Security Policy|THREE\./.test(line.text()) && errors.push(line.text()));
      onTestFinished(async () => {
        await page.close();
        expect(errors).toEqual([]);
      });
      await page.goto(url);
      return page;
    });
  });
}

export const eventually = <T>(read: () => T | Promise<T>) => expect.poll(read, { timeout: PATIENCE, interval: 100 });

export const textOf = (page: Page, selector: string) => () => page.locator(selector).first().textContent();

/** The commands that the panel offers. A page that is loading afresh offers none. */
export const enabled = (page: Page) => () =>
  page
    .locator(".commands button:enabled")
    .allTextContents()
    .catch(() => []);

/** Presses the buttons of these names in turn, each as soon as it is enabled. */
export async function press(within: Pick<Page, "getByRole">, ...names: string[]) {
  for (const name of names) await within.getByRole("button", { name, exact: true }).click();
}
