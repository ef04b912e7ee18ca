import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { findRedis, installAdvice } from "./redis-binary.ts";

describe("looking for Redis", () => {
  let folder: string;
  beforeEach(() => {
    folder = mkdtempSync(join(tmpdir(), "longline-path-"));
    vi.stubEnv("PATH", folder);
    vi.stubEnv("XDG_CACHE_HOME", folder);
  });
  afterEach(() => {
    vi.unstubAllEnvs();
    rmSync(folder, { recursive: true });
  });
  const putOnPath = (name: string, version: string) =>
    writeFileSync(join(folder, name), `#!/bin/sh\necho "Server v=${version} bits=64"\n`, { mode: 0o755 });

  it("passes over one on PATH that is too old", async () => {
    putOnPath("redis-server", "6.2.14");
    putOnPath("valkey-server", "8.1.0");
    expect((await findRedis({ dataDir: folder })).file).toBe(join(folder, "valkey-server"));
  });

  it("says what to do when there is none to find or unpack", async () => {
    await expect(findRedis({ dataDir: folder })).rejects.toThrow(
      "Set REDIS_URL to a server of your own, or install one",
    );
  });

  it("gives the install command of the system, or of the one it derives from", () => {
    expect(installAdvice(["darwin"])).toMatch(/\n {2}brew install redis$/);
    expect(installAdvice(["linuxmint", "ubuntu"])).toMatch(/\n {2}sudo apt-get install redis-server$/);
  });
});
