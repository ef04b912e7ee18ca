import { readFile } from "node:fs/promises";
import { afterAll, type TestContext } from "vitest";
import { findChromium } from "../../apps/renderer/src/chromium/index.ts";

type Tab = Awaited<ReturnType<Awaited<ReturnType<typeof sharedBrowser>>>>["tab"];

/** One Chromium for a file. Each tab has storage of its own, and notes what must never happen. */
export async function sharedBrowser() {
  const chromium = await findChromium({ browserPath: process.env.LONGLINE_BROWSER_PATH });
  const { browser, kill } = await chromium.launch({ args: [] });
  afterAll(kill);

  return async function openTab(test: TestContext, url: string, { key = "", ...options } = {}) {
    const context = await browser.newContext({ viewport: { width: 1200, height: 860 }, locale: "en-GB", ...options });
    test.onTestFinished(() => context.close());
    const tab = await context.newPage();
    const faults: string[] = [];
    tab.on("pageerror", (error) => faults.push(error.message));
    tab.on("console", (line) => /Content Security|Trusted/i.test(line.text()) && faults.push(line.text()));
    tab.on("request", (request) => new URL(request.url()).origin !== new URL(url).origin && faults.push(request.url()));
    await tab.goto(url);

    const press = (name: string | RegExp) => tab.getByRole("button", { name, exact: true }).click();
    async function signIn(text: string) {
      await tab.getByLabel("API key", { exact: true }).fill(text);
      await tab.keyboard.press("Enter");
    }
    if (key) await signIn(key);
    return {
      tab,
      faults,
      press,
      signIn,
      follow: (name: string | RegExp) => tab.getByRole("link", { name, exact: true }).click(),
      see: (text: string | RegExp) => tab.getByText(text).first().waitFor(),
    };
  };
}

/** Presses a button, and gives the text of the file that it saves. */
export async function downloaded(tab: Tab, name: string): Promise<string> {
  const [download] = await Promise.all([tab.waitForEvent("download"), tab.getByRole("button", { name }).click()]);
  return readFile(await download.path(), "utf8");
}
