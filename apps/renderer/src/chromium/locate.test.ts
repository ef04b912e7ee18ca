import {
  chmodSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterEach, beforeEach, describe, expect, it } from "vitest";
import { fillOnce, privateFolder } from "./cache.ts";
import { locateChromium } from "./locate.ts";

let root = "";
const at = (path: string) => join(root, path);
beforeEach(() => {
  root = realpathSync(mkdtempSync(join(tmpdir(), "longline-test-")));
});
afterEach(() => rmSync(root, { recursive: true }));

function program(path: string, script = "exit 0"): string {
  mkdirSync(dirname(at(path)), { recursive: true });
  writeFileSync(at(path), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  return at(path);
}

const locate = (changes = {}) =>
  locateChromium({
    searchPath: `${at("first")}:${at("second")}`,
    playwrightPath: at("playwright/chromium-12/chrome-linux64/chrome"),
    packaged: async () => undefined,
    ...changes,
  });

describe("finding Chromium", () => {
  it("prefers the setting, then PATH, then Playwright's, then the package, and a headless shell in each", async () => {
    const packaged = async () => ({ path: "packaged" });
    expect(await locate({ packaged })).toEqual({ path: "packaged" });
    for (const better of [
      "playwright/chromium-12/chrome-linux64/chrome",
      "playwright/chromium_headless_shell-12/chrome-headless-shell-linux64/chrome-headless-shell",
      "first/chromium",
      "second/chromium-headless-shell",
    ]) {
      const path = program(better);
      expect(await locate({ packaged })).toEqual({ path });
    }
    expect(await locate({ browserPath: program("chosen") })).toEqual({ path: at("chosen") });
  });

  it("passes over one that does not run, and says why and what to install if it was the last", async () => {
    program("first/chromium", "echo 'libnss3.so is missing' >&2; exit 127");
    await expect(locate()).rejects.toMatchObject({
      code: "browser_unavailable",
      message: expect.stringMatching(/libnss3\.so is missing.*apt install chromium-headless-shell/),
    });
    const path = program("second/google-chrome");
    expect(await locate()).toEqual({ path });
  });

  it.each(["absent", "first"])("takes no other in place of a setting that names %s", async (name) => {
    program("first/chromium");
    await expect(locate({ browserPath: at(name) })).rejects.toMatchObject({
      code: "browser_unavailable",
      message: expect.stringContaining(`LONGLINE_BROWSER_PATH is ${at(name)}, which does not run`),
    });
  });
});

describe("the folder that Chromium is unpacked into", () => {
  it("is not a link, nor open to other users, nor inside a folder that is", async () => {
    mkdirSync(at("open"));
    chmodSync(at("open"), 0o777);
    symlinkSync(root, at("link"));
    const unsafe = [at("open"), at("open/inner"), at("link")];
    await expect(privateFolder(unsafe)).rejects.toThrow("this user alone");
    expect(await privateFolder([...unsafe, at("own")])).toBe(at("own"));
  });

  it("appears whole and once, however many fill it at a time, and not at all after a failure", async () => {
    await expect(fillOnce(root, "browser", () => Promise.reject(new Error("disk full")))).rejects.toThrow("disk full");
    expect(readdirSync(root)).toEqual([]);

    const fill = (text: string) => fillOnce(root, "browser", async (draft) => writeFileSync(join(draft, "file"), text));
    expect(await Promise.all(["a", "b", "c"].map(fill))).toEqual(Array(3).fill(at("browser")));
    await fill("late");
    expect(readdirSync(root)).toEqual(["browser"]);
    expect(readFileSync(at("browser/file"), "utf8")).toMatch(/^[abc]$/);
  });
});
