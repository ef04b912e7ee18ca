import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { longline, scratchDir } from "../setup/harness.ts";
import { page, redirect, startSite } from "../support/site.ts";
import { LONG_TIMEOUT, sharedCluster } from "../support/suite.ts";

const cluster = await sharedCluster();

describe("longline batch", LONG_TIMEOUT, () => {
  it("writes a file for each URL, names bad rows and failed pages, and exits with 3", async () => {
    const site = await startSite({ "/a": page("A"), "/moved": redirect("/a"), "/loop": redirect("/loop") });
    const [list, out] = [join(scratchDir(), "list.csv"), scratchDir()];
    writeFileSync(list, `name;url\nA;${site.url("/a")}\nB;soon\nC;${site.url("/moved")}\nD;${site.url("/loop")}\n`);
    const { code, stdout, stderr } = await longline(["batch", list, "--out", out], { LONGLINE_URL: cluster.url }).ended;

    expect({ code, stdout }).toEqual({ code: 3, stdout: "" });
    expect(readdirSync(out)).toHaveLength(2);
    expect(stderr).toContain('Line 3: "soon"');
    expect(stderr).toContain(`${site.url("/loop")}: `);
    expect(stderr).toContain(`Scraped 2 pages into ${out}, and 1 failed.`);
    expect(stderr).not.toContain("\r");
  });
});
