import { cpSync, existsSync, globSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { afterEach, describe, expect, it } from "vitest";
import { closeSites, page, startSite } from "../support/site.ts";
import { ROOT, scratchDir, start } from "./harness.ts";

afterEach(closeSites);

const manifestAt = (path: string) => JSON.parse(readFileSync(join(ROOT, path), "utf8"));
const root = manifestAt("package.json");
const CHROMIUM = "@sparticuz/chromium";

function write(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text, { mode: 0o755 });
}

describe("the root package, which plain npm installs", () => {
  it("has no workspace: specifier", () => {
    expect(JSON.stringify(root)).not.toContain("workspace:");
  });

  it.each(["dependencies", "optionalDependencies"])("mirrors the workspace's %s", (kind) => {
    const outside = (manifest: Record<string, Record<string, string>>) =>
      Object.entries(manifest[kind] ?? {})
        .filter(([name]) => !name.startsWith("@longline/") && name !== "node" && name !== CHROMIUM)
        .map(([name, version]) => `${name}@${version}`);
    const workspace = globSync("{apps,packages}/*/package.json", { cwd: ROOT }).map(manifestAt);
    expect(new Set(outside(root))).toEqual(new Set(workspace.flatMap(outside)));
  });

  it("requires the packaged Chromium, because npm on Node 20 would skip it as an optional dependency", () => {
    expect(root.dependencies[CHROMIUM]).toBe(manifestAt("apps/renderer/package.json").optionalDependencies[CHROMIUM]);
  });

  it("scrapes from under node_modules, with no workspace links", async () => {
    const project = scratchDir();
    const installed = join(project, "node_modules/longline");
    for (const path of ["package.json", "bin", "apps", "packages"]) {
      cpSync(join(ROOT, path), join(installed, path), {
        recursive: true,
        filter: (from) => !from.endsWith("node_modules"),
      });
    }
    symlinkSync(join(ROOT, "node_modules"), join(installed, "node_modules"));
    // Large enough to be converted on a worker thread.
    const site = await startSite({
      "/": page("Installed").replace("</main>", `${"<p>More words.</p>".repeat(30_000)}</main>`),
    });

    const args = [join(installed, root.bin.longline), "scrape", site.url()];
    const { code, stdout, stderr } = await start(process.execPath, args, { LONGLINE_DATA_DIR: join(project, "data") })
      .ended;
    expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
    expect(stdout).toMatch(/^# Installed/);
  });
});

describe("npm run setup", () => {
  it("installs only when the last install failed, is out of date or has lost a package", async () => {
    const checkout = scratchDir();
    const at = (path: string) => join(checkout, path);
    cpSync(join(ROOT, "scripts/setup.js"), at("scripts/setup.js"));
    write(at("package.json"), '{"type":"module","packageManager":"pnpm@1.2.3","dependencies":{"one":"1.0.0"}}');
    for (const path of ["pnpm-lock.yaml", "pnpm-workspace.yaml", "apps/empty", "packages/empty"]) write(at(path), "");
    write(at("tools/npx"), '#!/bin/sh\nmkdir -p node_modules/one\necho "$@" > installed\nexit $INSTALL_STATUS\n');

    async function setup(status = 0) {
      rmSync(at("installed"), { force: true });
      const env = { PATH: at("tools") + delimiter + process.env.PATH, INSTALL_STATUS: String(status) };
      const { code } = await start(process.execPath, [at("scripts/setup.js")], env).ended;
      expect(code).toBe(status);
      return existsSync(at("installed")) && readFileSync(at("installed"), "utf8");
    }
    const install = "--yes pnpm@1.2.3 install --frozen-lockfile\n";

    expect([await setup(3), await setup(), await setup()]).toEqual([install, install, false]);
    write(at("pnpm-lock.yaml"), "changed");
    expect([await setup(), await setup()]).toEqual([install, false]);
    rmSync(at("node_modules/one"), { recursive: true });
    expect(await setup()).toBe(install);
  });
});
