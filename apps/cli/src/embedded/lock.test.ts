import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, describe, expect, it } from "vitest";
import { findHolder, tryLock } from "./lock.ts";

describe("a folder's lock", () => {
  let folder: string;
  beforeEach(() => {
    folder = mkdtempSync(join(tmpdir(), "longline-lock-"));
  });
  afterEach(() => rmSync(folder, { recursive: true }));

  it.each([
    ["whose pid is now another process's", JSON.stringify({ process: { pid: process.pid, started: "long ago" } })],
    ["whose note a power cut emptied", ""],
  ])("passes to exactly one of many from a holder %s", async (_, note) => {
    mkdirSync(join(folder, "lock"));
    writeFileSync(join(folder, "lock/old"), note);

    const outcomes = await Promise.all(Array.from({ length: 20 }, () => tryLock(folder)));
    const locks = outcomes.flatMap((outcome) => ("lock" in outcome ? outcome.lock : []));
    expect(locks).toHaveLength(1);
    await locks[0]?.announce({ url: "http://server.test" });
    expect(await findHolder(folder)).toMatchObject({ process: { pid: process.pid }, url: "http://server.test" });
    await locks[0]?.release();
    expect(readdirSync(folder)).toEqual([]);
  });
});
